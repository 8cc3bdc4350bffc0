package lexer

// A Kind is a class of tokens that the grammar cannot tell apart: each
// terminal matches all of them or none. Kinds are numbered from 0.
type Kind int32

// Unknown is the kind of a token that no terminal matches, such as an unknown
// word or a byte that is not valid UTF-8.
const Unknown Kind = 0

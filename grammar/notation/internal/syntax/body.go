package syntax

// ABNF, GBNF and the EBNFs spell their operators differently but arrange them
// alike. Each has its own lexer, which makes items; one participle grammar
// reads the items of a definition.

import (
	"cmp"
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

// The kinds of item.
const (
	Atom    Kind = iota // a name, a string, a class...
	Prefix              // an operator before its operand, as in 2*x
	Postfix             // an operator after its operand, as in x*
	Open                // a bracket
	Close
	Bar   // separates alternatives
	Comma // separates the parts of a sequence, and means no more than a blank
	Minus // a difference
)

// An Item is a token of a body.
type Item struct {
	Kind Kind
	At   Offset
	Text string // as written
	Expr *Expr  // of an Atom
	// Apply is what a Prefix or Postfix does to its operand, or an Open to its
	// content. Round brackets have none.
	Apply func(*Expr) *Expr
}

// Repeating returns the [Item.Apply] of a repetition.
func Repeating(at Offset, least, most Count) func(*Expr) *Expr {
	return func(e *Expr) *Expr { return Repeat(min(at, e.At), e, least, most) }
}

// Suffix returns the item for ?, * or +.
func Suffix(at Offset, sign string) Item {
	least, most := Count(0), Unbounded
	switch sign {
	case "?":
		most = 1
	case "+":
		least = 1
	}
	return Item{Kind: Postfix, At: at, Text: sign, Apply: Repeating(at, least, most)}
}

// Bracket returns the item for one of ( ) [ ] { }, where square brackets make
// an option and curly ones a repetition.
func Bracket(at Offset, sign string) Item {
	item := Item{Kind: Open, At: at, Text: sign}
	switch sign {
	case "[":
		item.Apply = Repeating(at, 0, 1)
	case "{":
		item.Apply = Repeating(at, 0, Unbounded)
	case ")", "]", "}":
		item.Kind = Close
	}
	return item
}

// A Body collects the items of a definition, and refuses at once the bracket
// that passes [MaxNesting].
type Body struct {
	Items []Item
	Depth int // of the brackets that are open
}

// Add adds the item that a lexer has read since an offset.
func (b *Body) Add(c *Cursor, from Offset, item Item) error {
	item.At, item.Text = from, cmp.Or(item.Text, c.Since(from))
	switch b.Items = append(b.Items, item); item.Kind {
	case Open:
		b.Depth++
	case Close:
		b.Depth--
	}
	if b.Depth > MaxNesting {
		return NestingError(c.Text, from)
	}
	return nil
}

// AfterOperand reports whether a postfix operator could come next.
func (b *Body) AfterOperand() bool { return len(b.Items) > 0 && b.Items[len(b.Items)-1].EndsOperand() }

type bodyNode struct {
	Terms []*termNode `parser:"@@*"`
}

type termNode struct {
	Separator *lexer.Token `parser:"  @(Bar | Comma)"`
	Factor    *factorNode  `parser:"| @@"`
	Minus     []*minusNode `parser:"  @@*"`
}

type minusNode struct {
	Sign   lexer.Token `parser:"@Minus"`
	Factor *factorNode `parser:"@@?"`
}

type factorNode struct {
	Prefix  *lexer.Token   `parser:"@Prefix?"`
	First   lexer.Token    `parser:"( @Atom | @Open"`
	Terms   []*termNode    `parser:"  @@* Close )"`
	Postfix []*postfixNode `parser:"@@*"`
}

// A postfixNode holds one sign, since a repeated capture of tokens keeps only the last.
type postfixNode struct {
	Sign lexer.Token `parser:"@Postfix"`
}

var bodyParser = NewParser[bodyNode]("Atom", "Prefix", "Postfix", "Open", "Close", "Bar", "Comma", "Minus")

// Alternatives reads the right side of a definition, which begins at an offset
// of text. The items are in the order of their offsets.
func Alternatives(text string, at Offset, items []Item) ([]*Expr, error) {
	var alternatives []*Expr
	brackets := Brackets{Text: text}
	first := 0
	for i := 0; i <= len(items); i++ {
		var err error
		switch {
		case i == len(items) && brackets.Depth() > 0:
			err = brackets.End()
		case i == len(items) || items[i].Kind == Bar && brackets.Depth() == 0:
			var e *Expr
			e, err = itemList(items[first:i]).read(text, at)
			alternatives = append(alternatives, e)
			if first = i + 1; i < len(items) {
				at = items[i].At
			}
		case items[i].Kind == Open || items[i].Kind == Close:
			err = brackets.See(items[i].At, items[i].Text)
		}
		if err != nil {
			return nil, err
		}
	}
	return alternatives, nil
}

// An itemList is one alternative, with balanced brackets.
type itemList []Item

func (l itemList) read(text string, at Offset) (*Expr, error) {
	if len(l) == 0 {
		return Sequence(at), nil
	}
	if err := l.checkOperators(text); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(l, func(item Item) bool { return item.Kind != Atom }) {
		parts := make([]*Expr, len(l))
		for i, item := range l {
			parts[i] = item.Expr
		}
		return Sequence(l[0].At, parts...), nil
	}
	tokens := make([]lexer.Token, len(l))
	for i, item := range l {
		tokens[i] = Token(item.Kind, item.Text, item.At)
	}
	last := l[len(l)-1]
	node, err := bodyParser.Parse(text, tokens, last.At+Offset(len(last.Text)))
	if err != nil {
		return nil, err
	}
	return l.choice(l[0].At, node.Terms), nil
}

// checkOperators names the cause of what participle would call an unexpected token.
func (l itemList) checkOperators(text string) error {
	for i, item := range l {
		switch item.Kind {
		case Postfix, Minus:
			if i == 0 || !l[i-1].EndsOperand() {
				return Errorf(text, item.At, "%s must follow a symbol or a group", Quote(item.Text))
			}
		case Prefix:
			if i+1 == len(l) || l[i+1].Kind != Atom && l[i+1].Kind != Open {
				return Errorf(text, item.At, "the repetition %s must be followed by a symbol or a group", Quote(item.Text))
			}
		}
	}
	return nil
}

// EndsOperand reports whether a postfix operator could follow the item.
func (item Item) EndsOperand() bool {
	return item.Kind == Atom || item.Kind == Close || item.Kind == Postfix
}

func (l itemList) item(token lexer.Token) Item {
	i, _ := slices.BinarySearchFunc(l, At(token.Pos), func(item Item, at Offset) int { return cmp.Compare(item.At, at) })
	return l[i]
}

func (l itemList) choice(at Offset, terms []*termNode) *Expr {
	var alternatives, parts []*Expr
	for _, term := range terms {
		if term.Factor != nil {
			parts = append(parts, l.term(term))
		} else if term.Separator.Type == Bar {
			alternatives, parts = append(alternatives, Sequence(at, parts...)), nil
		}
	}
	return Choice(at, append(alternatives, Sequence(at, parts...))...)
}

func (l itemList) term(term *termNode) *Expr {
	e := l.factor(term.Factor)
	for _, minus := range term.Minus {
		excluded := Sequence(At(minus.Sign.Pos))
		if minus.Factor != nil {
			excluded = l.factor(minus.Factor)
		}
		e = Except(At(minus.Sign.Pos), e, excluded)
	}
	return e
}

func (l itemList) factor(factor *factorNode) *Expr {
	first := l.item(factor.First)
	e := first.Expr
	if first.Kind == Open {
		if e = l.choice(first.At, factor.Terms); first.Apply != nil {
			e = first.Apply(e)
		}
	}
	for _, postfix := range factor.Postfix {
		e = l.item(postfix.Sign).Apply(e)
	}
	if factor.Prefix != nil {
		e = l.item(*factor.Prefix).Apply(e)
	}
	return e
}

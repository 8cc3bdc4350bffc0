package cnf

import (
	"github.com/cykit/cykit/grammar"
)

func (c *conversion) wrapTerminals(g *grammar.Grammar) *grammar.Grammar {
	return c.WrapTerminals(g, 0)
}

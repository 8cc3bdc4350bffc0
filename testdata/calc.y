%token NUM
%precedence '!'
%nonassoc '<'
%left '+'
%left '*'
%%
e : e '<' e    { $$ = $1 < $3; }
  | e '+' e    { $$ = $1 + $3; }
  | e '*' e    { $$ = $1 * $3; }
  | '!' e      { $$ = !$2; }
  | '(' e ')'  { $$ = $2; }
  | NUM
  ;

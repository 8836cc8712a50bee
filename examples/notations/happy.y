-- Calls with sums as their arguments. `Sum '+' Sum` has a conflict, which precedence ends.
{
module Calls (calls) where
}

%name calls Calls
%tokentype { Token }
%error { error . show }

%token
  name   { Name $$ }
  number { Number $$ }
  '+'    { Plus }
  '('    { Open }
  ')'    { Close }

%%

Calls : many(Call) { reverse $1 }

Call :: { (String, Int) }
  : name '(' Sum ')' { ($1, $3) }

Sum :: { Int }
  : Sum '+' Sum { $1 + $3 }
  | '(' Sum ')' { $2 }
  | number      { $1 }

many(p)
  : many(p) p   { $2 : $1 }
  | {- empty -} { [] }

{
data Token = Name String | Number Int | Plus | Open | Close deriving Show
}

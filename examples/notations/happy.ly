Sums, as a literate grammar. `Sum '+' Sum` has a conflict, which precedence ends.

> {
> module Sums (sums) where
> }

> %name sums Sum
> %tokentype { Token }
> %error { error . show }
> %token
>   number { Number $$ }
>   '+'    { Plus }

The rules follow; a brace { in prose is no code.

> %%
> Sum :: { Int }
> Sum : Sum '+' Sum { $1 + $3 }
>     | number      { $1 }

> {
> data Token = Number Int | Plus deriving Show
> }

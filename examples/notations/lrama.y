/* Calls with sums as their arguments. `sum '+' sum` has a conflict, which precedence ends. */
%{
#include <stdio.h>
%}

%union { int value; }
%token <value> NUMBER
%token NAME
%type <value> sum

%rule bracketed(X) <value> : '(' X ')' { $$ = $2; } ;
%rule %inline end : ';' | '\n' ;

%%

calls : call+ ;

call : NAME '(' separated_list(',', sum) ')' end { puts("call"); } ;

sum : sum '+' sum { $$ = $1 + $3; }
    | bracketed(sum) { $$ = $1; }
    | NUMBER
    ;

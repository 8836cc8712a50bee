// Calls with sums as their arguments. `sum PLUS sum` has a conflict, which precedence ends.
%include { #include <stdio.h> }
%token_type { int }
%type sum { int }
%token_class name NAME|PRINT.

input ::= calls.
calls ::= calls call.
calls ::= .

call ::= name OPEN sum(A) CLOSE SEMI|NEWLINE. { printf("%d\n", A); }
%ifdef WITH_EXIT
call ::= EXIT sum SEMI.
%endif

sum(A) ::= sum(B) PLUS sum(C). { A = B + C; }
sum(A) ::= OPEN sum(B) CLOSE.  { A = B; }
sum(A) ::= NUMBER(B).          { A = B; }

%{
package yacc

import "math"
%}

%union {
	x float64
}

%token <x> NUMBER
%type <x> expr

%left '+' '-'
%left '*' '/'
%right NEGATION
%right POWER

%%

line: expr { yylex.(*lexer).result = $1 }

expr:
	NUMBER
|	'(' expr ')'            { $$ = $2 }
|	'-' expr %prec NEGATION { $$ = -$2 }
|	expr '+' expr           { $$ = $1 + $3 }
|	expr '-' expr           { $$ = $1 - $3 }
|	expr '*' expr           { $$ = $1 * $3 }
|	expr '/' expr           { $$ = $1 / $3 }
|	expr POWER expr         { $$ = math.Pow($1, $3) }

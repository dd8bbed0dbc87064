// A grammar for ANTLR, with an ambiguity that ANTLR settles in silence: (a) - 1.
grammar Sum;

sum : e EOF ;

e : '(' NAME ')' e                  # Cast
  | '-' e                           # Minus
  | left=e op=('*' | '/') right=e   # Product
  | left=e op=('+' | '-') right=e   # Add
  | '(' e ')'                       # Group
  | NAME                            # Name
  | NUMBER                          # Number
  ;

NAME    : [a-z]+ ;
NUMBER  : [0-9]+ ;
COMMENT : '/*' .*? '*/' -> channel(HIDDEN) ;
BLANK   : [ \t\r\n]+ -> skip ;

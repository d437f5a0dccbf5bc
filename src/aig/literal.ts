/**
 * Circuits and SAT solvers share AIGER's numbering: variable v has the literals 2v and 2v + 1 (its
 * negation), and variable 0 is the constant. The optional brands keep the two kinds of number
 * apart without a cast at every read of a typed array.
 */
export type Lit = number & { readonly brand?: 'literal' };
export type Variable = number & { readonly brand?: 'variable' };
export type Lits = readonly Lit[] | Int32Array;

export const FALSE: Lit = 0;
export const TRUE: Lit = 1;
/** Marks "no literal" in a table. */
export const NONE: Lit = -1;

export const not = (lit: Lit): Lit => lit ^ 1;
export const notIf = (lit: Lit, negate: boolean): Lit => (negate ? lit ^ 1 : lit);
export const isNegated = (lit: Lit): boolean => (lit & 1) === 1;
export const variableOf = (lit: Lit): Variable => lit >> 1;
export const literalOf = (variable: Variable): Lit => variable << 1;

/** Translates a literal through a table that holds a literal for each variable. */
export const imageOf = (image: Int32Array, lit: Lit): Lit => image[lit >> 1] ^ (lit & 1);

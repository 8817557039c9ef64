/** Far above what real code needs, so that input which is not code is refused at once. */
export const LIMITS = {
  /** Of one file, and of what a template expands to. */
  fileBytes: 64 * 1024 * 1024,
  /** Of one file, once its includes and templates are expanded. */
  lines: 2_000_000,
  includes: 20_000,
  includeDepth: 64,
  /** Of modules, procedures, interface blocks, types and template repeats inside one another. */
  nesting: 100,
  /** Of `if`, `do` and other constructs, with the scopes around them. */
  constructNesting: 400,
  /** Of parentheses and operators in one expression. */
  expressionDepth: 400,
};

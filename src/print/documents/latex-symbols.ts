// pdfLaTeX stops at any character that it has not been taught, and scientists' comments are full of them.

const MATHS = `α alpha β beta γ gamma δ delta ε varepsilon ϵ epsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu
  ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi ϕ phi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi
  Σ Sigma Φ Phi Ψ Psi Ω Omega ≤ le ≥ ge ≠ ne ≈ approx ≡ equiv ∝ propto ∞ infty ∂ partial ∇ nabla ∑ sum ∏ prod ∫ int
  √ surd ∈ in ⋅ cdot → rightarrow ← leftarrow ⇒ Rightarrow ⊗ otimes ‖ Vert`;
const COMMANDS = new Map(Array.from(MATHS.matchAll(/(\S)\s+(\w+)/g), ([, symbol, name]) => [symbol, `\\${name}`]));
COMMANDS.set('−', '-');

/** All but ASCII, the letters of the T1 encoding, dashes and quotes. */
const BEYOND_T1 = /[^\t\n -~\u00a0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e–—‘’“”…•€]/gu;

/** Writes a symbol as its command, and any other character that would stop pdfLaTeX as its number. */
export function spellSymbols(text: string): string {
  return text.replace(BEYOND_T1, (symbol) => {
    const command = COMMANDS.get(symbol);
    const number = symbol.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0');
    return command ? `\\ensuremath{${command}}` : `{[U+${number}]}`;
  });
}

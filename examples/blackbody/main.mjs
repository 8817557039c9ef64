import { integral, maximise } from './numerics/index.js';

/** hc/k, in nanometres times kelvin. */
const RADIATION_CONSTANT = 1.438776877e7;
const [VIOLET, RED] = [380, 750];

/** Planck's law, where u is a photon's energy over kT. */
const planck = (u) => u ** 3 / Math.expm1(u);
const energyAt = (nanometres, kelvin) => RADIATION_CONSTANT / (nanometres * kelvin);

const all = integral(planck, 0, 60);
const visible = (kelvin) => integral(planck, energyAt(RED, kelvin), energyAt(VIOLET, kelvin)) / all;
const percent = (share) => `${(100 * share).toFixed(1)}%`;

console.log(`Area under Planck's curve: ${all.toFixed(10)}`);
console.log(`Visible share of a filament at 2700 K: ${percent(visible(2700))}`);
console.log(`Visible share of the Sun at 5772 K: ${percent(visible(5772))}`);

// Fortran calls `visible`, which calls Fortran, which calls `planck`.
const { at, height } = maximise(visible, 1000, 20_000);
console.log(`Best temperature: ${at.toFixed(1)} K, with ${percent(height)}`);

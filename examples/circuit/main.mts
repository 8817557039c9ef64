import { capacitor, inductor, opConcat as parallel, type part, resistor, opAdd as series } from './circuit/index.js';

const KILOHERTZ = [2, 3, 4, 4.5, 5, 5.5, 6, 8, 12];

/** Any part will do: Fortran picks the `impedance` of its real type. */
function show(title: string, circuit: part): void {
  const amperes: Float64Array = circuit.current(
    1,
    KILOHERTZ.map((k) => 1000 * k),
  );
  console.log(title);
  amperes.forEach((current, i) => {
    const bar = '█'.repeat(Math.round(2000 * current));
    console.log(`${String(KILOHERTZ[i]).padStart(5)} kHz ${(1000 * current).toFixed(3).padStart(7)} mA ${bar}`);
  });
}

const load = new resistor({ ohms: 50 });
const coil = new inductor({ henries: 0.01 });
const tuner = new capacitor({ farads: 1e-7 });

const filter = series(load, series(coil, tuner));
show('Coil and capacitor in series pass 5 kHz', filter);
show('In parallel they block it', series(load, parallel(coil, tuner)));

// A component refers into its parent, and has the class of its dynamic type.
if (filter.first instanceof resistor) filter.first.ohms = 75;
console.log('With 75 ohms, at 5 kHz:', filter.impedance(5000));

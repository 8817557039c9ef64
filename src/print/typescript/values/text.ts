import type { Handlers, Named } from '../../../model/data/steps.js';
import type { Body } from '../body.js';
import { printFormula } from '../formulas.js';

export const steps: Handlers<Named<'check-text' | 'measure-text' | 'pass-text'>, Body, string[]> = {
  'check-text'({ parameter, isLetter, fallback }, body) {
    const [{ script }, site] = [body, body.site(parameter)];
    const checked = (value: string): string => script.run(isLetter ? 'checkLetter' : 'checkText', value, site);
    const initial = fallback && printFormula(body, fallback, 2);
    if (initial && parameter.input === 'none') return [body.define(parameter, checked(initial))];
    const given = body.given(parameter);
    if (initial && parameter.allocated)
      return [body.define(parameter, `${script.run('wanted', given, site)} ? ${checked(initial)} : undefined`)];
    return [
      body.define(
        parameter,
        body.unlessMissing(parameter, checked(initial ? `${given} === undefined ? ${initial} : ${given}` : given)),
      ),
    ];
  },

  'measure-text'({ parameter, length }, body) {
    const [{ script }, text] = [body, body.value(parameter)];
    const measured = length
      ? script.run('fitText', text, printFormula(body, length), body.site(parameter))
      : script.run('textLength', text);
    return [body.define(parameter, measured, 'Length')];
  },

  'pass-text'({ parameter, slot, room }, body) {
    const put = body.script.run(
      'putText',
      body.slot(slot),
      body.value(parameter),
      body.local(parameter, 'Length'),
      room,
      body.site(parameter),
    );
    return [body.define(parameter, put, 'Data')];
  },
};

export const results: Handlers<Named<'take-text'>, Body, string> = {
  'take-text': ({ parameter, slot }, body) =>
    body.script.run('takeText', body.slot(slot), body.local(parameter, 'Length'), body.local(parameter, 'Data')),
};

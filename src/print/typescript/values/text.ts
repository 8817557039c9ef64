import type { Parameter } from '../../../model/data/call.js';
import type { Handlers, Named } from '../../../model/data/steps.js';
import type { Body } from '../body.js';
import { printFormula } from '../formulas.js';

const hasOwnLength = (body: Body, parameter: Parameter): boolean => !body.stepOf(parameter, 'measure-text')?.length;

/** Checking one shows that it fits. */
const isOneLetter = (body: Body, parameter: Parameter): boolean =>
  body.stepOf(parameter, 'check-text')?.isLetter === true && !parameter.optional;

/** A string of assumed length is measured only where something asks, since that takes as long as passing it. */
export function lengthOfText(body: Body, parameter: Parameter): string {
  if (isOneLetter(body, parameter)) return '1';
  return hasOwnLength(body, parameter)
    ? body.script.run('textLength', body.value(parameter))
    : body.local(parameter, 'Length');
}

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
    if (!length || isOneLetter(body, parameter)) return [];
    const fitted = body.script.run('fitText', body.value(parameter), printFormula(body, length), body.site(parameter));
    return [body.define(parameter, fitted, 'Length')];
  },

  'pass-text'({ parameter, slot, room }, body) {
    const [{ script }, at, text, site] = [body, body.slot(slot), body.value(parameter), body.site(parameter)];
    if (isOneLetter(body, parameter)) return [body.define(parameter, script.run('putLetter', at, text), 'Data')];
    const put = hasOwnLength(body, parameter)
      ? script.run('putWholeText', at, text, room, site)
      : script.run('putText', at, text, lengthOfText(body, parameter), room, site);
    return [body.define(parameter, put, 'Data')];
  },
};

export const results: Handlers<Named<'take-text'>, Body, string> = {
  'take-text': ({ parameter, slot }, body) =>
    body.script.run('takeText', body.slot(slot), lengthOfText(body, parameter), body.local(parameter, 'Data')),
};

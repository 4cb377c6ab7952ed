import { CoreObject, type ParameterSpec, type ProcessedParameters } from '@medusa/core-object';

/** The scheme in lower case. A single letter is a Windows drive, not a scheme. */
export const schemeOf = (text: string): string | undefined => /^([a-z][a-z0-9+.-]+):/i.exec(text)?.[1]?.toLowerCase();

/** A URI before and after its `?`. */
export function splitQuery(uri: string): [string, URLSearchParams] {
  const mark = uri.indexOf('?');
  return mark < 0 ? [uri, new URLSearchParams()] : [uri.slice(0, mark), new URLSearchParams(uri.slice(mark + 1))];
}

/** Drivers need their options before they may call `super`, so another object does the checking. */
export function readParameters<const Spec extends ParameterSpec>(spec: Spec, given: object): ProcessedParameters<Spec> {
  return new CoreObject().processParameters(spec, given);
}

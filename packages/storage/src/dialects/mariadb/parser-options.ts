/** mysql2 compiles its row parsers, and has slower ones that it uses only when told to. */
export const PARSER_OPTIONS = mayGenerateCode() ? {} : { disableEval: true };

function mayGenerateCode(): boolean {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval
    new Function('');
    return true;
  } catch {
    return false;
  }
}

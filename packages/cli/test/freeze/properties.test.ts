import { runInThisContext } from 'node:vm';
import * as flexModel from '@medusa/flex-model';
import fc from 'fast-check';
import ts from 'typescript';
import { fileStemOf, namesOf, planModels } from '../../src/freeze/models/plan';
import { pascalCase, startingWithLetter, wordsOf } from '../../src/freeze/models/words';
import { style } from '../../src/freeze/source/flex-style';
import { block, inline } from '../../src/freeze/source/literal';
import { modelSource } from '../../src/freeze/source/model';
import { AWKWARD_COLUMNS, AWKWARD_TABLES } from './schemas';
import { accessorsOf } from './support';

const name = fc.oneof(
  fc.constantFrom(
    ...AWKWARD_COLUMNS,
    ...AWKWARD_TABLES,
    'id',
    'user_id',
    'User',
    't',
    'ß',
    'SS',
    'ǆ',
    'İ',
    '\u0301',
    '²',
  ),
  fc.string({ unit: fc.constantFrom(...'aAs_1 '), minLength: 1, maxLength: 4 }),
  fc.string({ unit: 'grapheme', minLength: 1, maxLength: 3 }),
);

const schemas = fc
  .uniqueArray(
    fc.tuple(name, fc.uniqueArray(name, { minLength: 1, maxLength: 8 }), fc.array(fc.nat(), { maxLength: 4 })),
    {
      selector: ([table]) => table,
      minLength: 1,
      maxLength: 5,
    },
  )
  .map((tables) =>
    tables.map(([table, columns, parents]) => ({
      name: table,
      columns: columns.map((column) => ({ name: column, kind: 'text', nullable: true })),
      primaryKey: [columns[0]],
      indexes: parents.slice(0, columns.length).map((parent, index) => {
        const [other, [key]] = tables[parent % tables.length];
        return { columns: [columns[index]], references: { table: other, columns: [key] } };
      }),
    })),
  );

test('a literal evaluates to its value', () => {
  const text = fc.oneof(fc.string({ unit: 'binary' }), name, fc.constant('\ud800'));
  fc.assert(
    fc.property(fc.dictionary(text, fc.oneof(text, fc.jsonValue({ maxDepth: 3 }))), (value) => {
      for (const source of [inline(value), block('', value)]) {
        expect(JSON.stringify(runInThisContext(`(${source})`))).toBe(JSON.stringify(value));
      }
    }),
  );
});

test('any names give distinct files, and classes whose accessors each reach their own column', () => {
  fc.assert(
    fc.property(schemas, (tables) => {
      const plans = planModels(tables, [], style.isInherited);
      expect(new Set(['index', ...plans.map((plan) => fileStemOf(plan.className))]).size).toBe(tables.length + 1);
      expect(planModels(tables, plans.map(namesOf), style.isInherited)).toEqual(plans);
      for (const plan of plans) {
        const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };
        const output = ts.transpileModule(modelSource(plan, style), { compilerOptions, reportDiagnostics: true });
        expect(output.diagnostics.map(({ messageText }) => messageText)).toEqual([]);
        const exported = {};
        runInThisContext(`(exports, require) => {${output.outputText}\n}`)(exported, () => flexModel);
        const model = new exported[plan.className]();
        const accessors = accessorsOf(exported[plan.className]);
        const columns = plan.table.columns.map((column) => column.name);
        expect(accessors).toHaveLength(columns.length + plan.relations.length);
        columns.forEach((column, index) => model[`set${accessors[index]}`](column));
        expect(columns.map((_, index) => model[`get${accessors[index]}`]())).toEqual(columns);
        expect(columns.map((column) => model.getAttribute(column))).toEqual(columns);
      }
    }),
    { numRuns: 40 },
  );
});

test('every character gives a name that the compiler takes', () => {
  const isIdentifier = (text: string) =>
    [...text].every((it, index) =>
      (index ? ts.isIdentifierPart : ts.isIdentifierStart)(it.codePointAt(0), ts.ScriptTarget.ES2023),
    );
  const refused = [];
  for (let code = 0; code < 0x12000; code++) {
    const words = wordsOf(String.fromCodePoint(code).repeat(2));
    if (!isIdentifier(pascalCase(startingWithLetter(words, 'table')))) refused.push(code.toString(16));
  }
  expect(refused).toEqual([]);
});

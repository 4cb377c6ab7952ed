import { readFileSync } from 'node:fs';
import { Media } from '../src';
import { describeInBrowser } from './support/browser';
import { allowAll, text, until, useLibrary } from './support/library';
import { png, quadrants } from './support/pictures';

describeInBrowser('the manager page', (visit) => {
  const env = useLibrary();
  let library, origin, page, problems;

  async function serve(options = {}, wrap = (handler) => handler) {
    library = await env.open({ authorize: allowAll, ...options });
    origin = await env.listen(wrap(library.nodeHandler));
  }
  async function open(options?) {
    ({ page, problems } = await visit(`${origin}/media/`, options));
    await page.locator('h1').waitFor();
  }
  const button = (name) => page.getByRole('button', { name, exact: true }).last();
  const tile = (title) => page.locator('.face').filter({ has: page.getByText(title, { exact: true }) });
  const shown = () => page.locator('.face .title').allTextContents();
  const shows = (...titles) => until(async () => String((await shown()).sort()) === String(titles.sort()));
  const sees = (words) => page.getByText(words).first().waitFor();
  const file = async (name, colour) => ({ name, mimeType: 'image/png', buffer: await png(colour) });
  const stored = async () =>
    (await Media.with('p3MediaMeta').findAll({ order: 'title' })).map((item) => [item.title, item.parentId !== null]);
  const focused = () => page.evaluate(() => document.activeElement.textContent);

  async function choose(open, files) {
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), page.evaluate(() => undefined).then(open)]);
    await chooser.setFiles(files);
  }
  async function tabTo(words) {
    for (let presses = 0; !(await focused()).startsWith(words); presses++) {
      if (presses > 30) throw new Error(`Tab never reaches "${words}"`);
      await page.keyboard.press('Tab');
    }
  }
  async function answerDialog(typed) {
    await page.locator('.form-dialog').waitFor();
    await page.keyboard.type(typed);
    await page.keyboard.press('Enter');
    await page.locator('.form-dialog').waitFor({ state: 'detached' });
  }
  async function expectAccessible() {
    await page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
    const { violations } = await page.evaluate('axe.run({ preload: false })');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
  }

  test('works by mouse', async () => {
    await serve();
    await open();
    await sees('Your library is empty');
    await choose(() => button('Upload').click(), [await file('red.png', 'red'), await file('blue.png', 'blue')]);
    await sees('2 files uploaded');
    await shows('red.png', 'blue.png');
    await page.waitForFunction(() =>
      [...document.querySelectorAll('.thumbnail img')].every((image) => image.naturalWidth === 60),
    );

    await button('New folder').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('Trips');
    await button('Create').click();
    await shows('Trips', 'red.png', 'blue.png');
    await tile('red.png').dragTo(tile('Trips'));
    await shows('Trips', 'blue.png');
    await page.getByLabel('Select blue.png').click();
    await button('Move').click();
    await page.getByRole('radio', { name: 'Trips' }).click();
    await button('Move').click();
    await shows('Trips');

    await page.getByRole('searchbox').fill('RED');
    await shows('red.png');
    await tile('red.png').click();
    await button('Copy link to thumb').click();
    await button('Copied').waitFor();
    const [red] = (await Media.search({ title: 'red' })).items;
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(origin + red.createUrl('thumb'));
    await button('Rename').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('Red square');
    await button('Rename').click();
    await page.getByRole('heading', { name: 'Red square' }).waitFor();
    await button('Close preview').click();
    expect(await stored()).toEqual([
      ['Red square', true],
      ['Trips', false],
      ['blue.png', true],
    ]);

    await page.getByRole('navigation', { name: 'Folders' }).getByRole('link', { name: 'Trips' }).click();
    await shows('Red square', 'blue.png');
    await page.reload();
    await shows('Red square', 'blue.png');
    await button('Delete folder').click();
    await button('Delete').click();
    await sees('Your library is empty');
    await env.expectNothingStored();
    expect(problems).toEqual([]);
  });

  test('works by keyboard', async () => {
    await serve();
    await open();
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await tabTo('New folder');
    await press('Enter');
    await answerDialog('Trips');
    await tabTo('Upload');
    for (const colour of ['red', 'blue']) {
      await choose(() => press('Enter'), [await file(`${colour}.png`, colour)]);
      await tile(`${colour}.png`).waitFor();
    }
    await press('Tab', 'ArrowDown', 'ArrowRight', 'F2');
    await answerDialog('ruby');
    await shows('Trips', 'blue.png', 'ruby.png');
    expect(await focused()).toMatch(/^ruby/);

    await press('Enter');
    await page.getByRole('dialog', { name: 'ruby.png' }).waitFor();
    await press('ArrowLeft');
    await page.getByRole('dialog', { name: 'blue.png' }).waitFor();
    await press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
    await press('Space', 'ArrowLeft', 'Space');
    await sees('2 selected');
    await press('m');
    await page.getByRole('radiogroup').waitFor();
    await press('ArrowDown');
    await answerDialog('');
    await shows('Trips');
    await until(async () => (await focused()) === 'Trips');
    await press('Enter');
    await shows('blue.png', 'ruby.png');

    await press('/');
    await page.keyboard.type('ruby');
    await shows('ruby.png');
    await tabTo('ruby.png');
    await press('Delete');
    await page.locator('.form-dialog').waitFor();
    await press('Tab');
    await answerDialog('');
    await sees('Nothing found');
    expect(await stored()).toEqual([
      ['Trips', false],
      ['blue.png', true],
    ]);
    expect(problems).toEqual([]);
  });

  test('takes dropped files, with progress, and says why one is refused', async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const authorize = (_request, action) => action !== 'create' || held;
    await serve({ authorize, maxBytes: 100, allowedTypes: ['text/plain'] });
    await open();
    const dataTransfer = await page.evaluateHandle(() => {
      const dropped = new DataTransfer();
      const files = { '"猫" 50%.txt': 'cat', 'big.txt': 'x'.repeat(200), 'page.txt': '<script>' };
      for (const [name, content] of Object.entries(files)) dropped.items.add(new File([content], name));
      return dropped;
    });
    await page.dispatchEvent('main', 'dragover', { dataTransfer });
    await sees('Drop to upload to “Library”');
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await page.waitForFunction(() => document.querySelector('progress')?.value === 1);
    release(true);
    await sees('2 of 3 uploads failed');
    await sees('the limit is 100 bytes');
    await sees('text/html, which is not allowed');
    await shows('"猫" 50%.txt');
    await expectAccessible();
  });

  test('pages, and Back returns', async () => {
    await serve();
    for (let number = 1; number <= 50; number++) await library.add(text('x'), { title: `Note ${number}` });
    await open();
    expect(await shown()).toHaveLength(48);
    await button('Next').click();
    await shows('Note 2', 'Note 1');
    expect(await button('Next').isDisabled()).toBe(true);
    await page.goBack();
    await tile('Note 50').waitFor();
    expect(problems).toEqual([]);
  });

  test('keeps titles as text, and stored HTML and SVG never run', async () => {
    await serve();
    const title = '<img src=x onerror="window.ran=1">';
    const script = `<script>localStorage.setItem('ran', '1')</script>`;
    await library.createFolder(title);
    const svg = await library.add(
      text(`<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${script}</svg>`),
      { title },
    );
    const html = await library.add(text(`<!doctype html>${script}`), { title });
    await open();
    await shows(title, title, title);
    for (const item of [svg, html]) {
      await Promise.all([
        page.waitForEvent('download'),
        page.evaluate((url) => void (location.href = url), item.createUrl()),
      ]);
    }
    await page.evaluate(
      (markup) => document.body.insertAdjacentHTML('beforeend', markup),
      svg.image(null, { id: 'inserted' }),
    );
    await page.waitForFunction(() => document.getElementById('inserted').naturalWidth === 9);
    expect(await page.evaluate(() => [window.ran, localStorage.getItem('ran')])).toEqual([undefined, null]);
    expect(await page.getAttribute('#inserted', 'alt')).toBe(title);
  });

  test('explains a refusal, a damaged picture and a server that is away', async () => {
    let isAway = false;
    const flaky = (handler) => (request, response) => (isAway ? response.destroy() : handler(request, response));
    await serve({ authorize: (_request, action) => action !== 'create' }, flaky);
    await library.add((await quadrants().jpeg().toBuffer()).subarray(0, 300), { title: 'half' });
    await open();
    await sees('No preview');
    await button('New folder').click();
    await page.getByRole('textbox', { name: 'Name' }).fill('x');
    await button('Create').click();
    await sees('You are not allowed');
    await button('Cancel').click();
    isAway = true;
    await page.getByRole('searchbox').fill('half');
    await sees('could not be reached');
    isAway = false;
    await button('Try again').click();
    await sees('Results for “half”');
    await page.goto(`${origin}/media/?folder=999999`);
    await sees('This folder no longer exists');
  });

  test.each(['light', 'dark'])(
    'fits a phone, and passes the accessibility checks in %s colours',
    async (colorScheme) => {
      await serve();
      const long = 'Averyveryverylongtitlewithoutanyspace'.repeat(4);
      const folder = await library.createFolder(long);
      await library.add(await png(), { title: long, folder });
      await open({ viewport: { width: 340, height: 700 }, hasTouch: true, isMobile: true, colorScheme });
      await button('Show folders').tap();
      await page.getByRole('dialog').getByRole('link', { name: long }).tap();
      await page.getByRole('heading', { name: long }).waitFor();
      await page.getByLabel(`Select ${long}`).tap();
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
      await expectAccessible();
      await tile(long).tap();
      await button('Move').tap();
      await expectAccessible();
      await button('Cancel').tap();
      await expectAccessible();
      expect(await page.evaluate(() => document.querySelector('.details').scrollWidth)).toBe(340);
      expect(problems).toEqual([]);
    },
  );
});

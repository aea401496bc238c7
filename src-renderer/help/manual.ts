import GithubSlugger from 'github-slugger';
import { marked } from 'marked';

// The manual is the repository's own Markdown. Whatever matches these patterns is built into the window.
const texts = import.meta.glob<string>(['../../*.md', '../../LICENSE', '../../docs/**/*.md'], {
  query: '?raw',
  import: 'default',
  eager: true,
});
const pictures = import.meta.glob<string>('../../docs/**/*.{png,jpg,gif,webp,svg}', {
  query: '?url',
  import: 'default',
  eager: true,
});
const ROOT = '../../';
const TITLES: Record<string, string> = { 'README.md': 'Overview', LICENSE: 'Licence' };

export interface Page {
  /** From the repository's root. */
  file: string;
  route: string;
  title: string;
}

export interface Match {
  route: string;
  page: string;
  heading: string;
}

function routeOf(file: string): string {
  return file === 'README.md' ? '/help' : `/help/${file.replace(/^docs\/|\.md$/g, '')}`;
}

function pageOf(file: string): Page {
  const heading = /^# (.+)/m.exec(texts[ROOT + file])?.[1].replaceAll('`', '');
  return { file, route: routeOf(file), title: TITLES[file] ?? heading ?? file };
}

/** The README ends with a table of the pages, which gives their order. Pages that it omits come last. */
function placeOf({ file }: Page): number {
  if (file === 'README.md') return 0;
  const linkedAt = texts[`${ROOT}README.md`].lastIndexOf(`](${file}`);
  return linkedAt < 0 ? Number.MAX_SAFE_INTEGER : linkedAt;
}

export const pages = Object.keys(texts)
  .map((key) => pageOf(key.slice(ROOT.length)))
  .sort((a, b) => placeOf(a) - placeOf(b));

/** Where an address on a page leads, as a file of the repository and an anchor. */
function locate(address: string, from: Page): { file: string; anchor: string } {
  const { pathname, hash } = new URL(address, `file:///${from.file}`);
  return { file: decodeURIComponent(pathname.slice(1)), anchor: hash };
}

function pointLink(link: HTMLAnchorElement, page: Page): void {
  const address = link.getAttribute('href') ?? '';
  if (address.startsWith('https://')) {
    Object.assign(link, { target: '_blank', rel: 'noreferrer' });
    return;
  }
  const { file, anchor } = locate(address, page);
  if (!URL.canParse(address) && ROOT + file in texts) link.href = `#${routeOf(file)}${anchor}`;
  // Source files and samples are not in the app, so only their names remain.
  else link.replaceWith(...link.childNodes);
}

/** The page as elements, with GitHub's anchors, and with links and pictures that work inside the app. */
export function renderPage(page: Page): DocumentFragment {
  // A template loads nothing while its addresses are still the repository's.
  const template = document.createElement('template');
  template.innerHTML = marked.parse(texts[ROOT + page.file], { async: false });
  const { content } = template;
  const slugger = new GithubSlugger();
  for (const heading of content.querySelectorAll('h1, h2, h3, h4, h5, h6')) {
    heading.id = slugger.slug(heading.textContent);
  }
  // The screen's header shows the title.
  content.querySelector('h1')?.remove();
  for (const link of content.querySelectorAll('a')) pointLink(link, page);
  for (const name of ['src', 'srcset']) {
    for (const picture of content.querySelectorAll(`[${name}]`)) {
      const built = pictures[ROOT + locate(picture.getAttribute(name) ?? '', page).file];
      if (built) picture.setAttribute(name, built);
      // A picture from the web, such as a badge, cannot be shown offline.
      else picture.replaceWith(picture.getAttribute('alt') ?? '');
    }
  }
  // What may scroll sideways must be within the keyboard's reach.
  for (const wide of content.querySelectorAll<HTMLElement>('pre, table')) wide.tabIndex = 0;
  return content;
}

function sectionsOf(page: Page): (Match & { text: string })[] {
  const sections = [{ route: page.route, page: page.title, heading: page.title, text: '' }];
  for (const { tagName, id, textContent } of renderPage(page).children) {
    if (!/^H\d$/.test(tagName)) sections[sections.length - 1].text += ` ${textContent}`;
    else sections.push({ route: `${page.route}#${id}`, page: page.title, heading: textContent, text: '' });
  }
  return sections;
}

let allSections: ReturnType<typeof sectionsOf> | undefined;

/** The sections that hold every word. Those with a word in their heading come first, then those that use them most. */
export function search(query: string): Match[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const uses = (text: string, word: string) => text.toLowerCase().split(word).length - 1;
  return (allSections ??= pages.flatMap(sectionsOf))
    .map((section) => {
      const scores = words.map((word) => 100 * uses(section.heading, word) + uses(section.text, word));
      return { ...section, score: Math.min(...scores) };
    })
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score);
}

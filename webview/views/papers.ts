import { sideBySide, tallyOf } from '../../solver/results/paper-tables';
import { cached, element, note } from '../dom';
import type { Model } from '../protocol';
import { tableSection, type View } from './view';

export const papers: View = {
  title: 'Paper',
  studies: ['reproduce'],
  applies: ({ results }) => !!results.reproduce?.papers?.length,
  create() {
    const render = cached((result: Model['results']['reproduce']) =>
      (result?.papers ?? []).flatMap((paper) => [
        element('p', {}, paper.citation),
        note(`${tallyOf(paper)}. For the fine rows, run: fracpde reproduce ${paper.paper} --full`),
        ...sideBySide(paper).flatMap(({ name, caption, table, notes }) => [
          tableSection(name, table),
          note([`${caption}.`, ...notes].join(' ')),
        ]),
        ...paper.omitted.map((text) => note(`Left out: ${text}`)),
      ]),
    );
    return ({ results }) => render(results.reproduce);
  },
};

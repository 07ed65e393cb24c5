import { definePlugin, evaluate, z } from '@cellwright/kernel';
import { checkMetal, PROPAGATED_CLOCKS, ROUTES, wiresOf } from '@cellwright/model';
import { card, clockTree, drawFigure, grid, layoutPicture, page, split } from '@cellwright/viewer';
import { convergenceCards } from './convergence.js';
import { densityCard, netLengthCard } from './distributions.js';
import { stageCard } from './stages.js';
import { headlineFigures, subtitle, verdict } from './summary.js';
import { wiresView } from './wires-view.js';

const MOST_SPOTS = 100;

export default definePlugin({
  id: 'report',
  kind: 'writer',
  summary:
    'Writes report.html: the verdict, the layout, its density, convergence curves and a table by stage.',
  options: z.object({
    theme: z
      .enum(['auto', 'light', 'dark'])
      .default('auto')
      .meta({ description: "The page's colours; auto follows the reader's system.", unit: '' }),
    pixels: z
      .number()
      .int()
      .min(200)
      .max(8000)
      .default(1500)
      .meta({ description: 'The longer side of the picture of a large design.', unit: 'pixels' }),
  }),

  run({ design, state, history, figures, failure, options, verdict: judge }) {
    const layout = { design, placement: state.placement };
    const evaluation = judge?.() ?? evaluate(design, state);
    const highlight = evaluation.violations.flatMap(({ cells }) => cells);
    const routes = ROUTES.of(state);
    const spots = routes && !evaluation.legal ? checkMetal(layout, routes).faults.slice(0, MOST_SPOTS) : [];
    const clocks = PROPAGATED_CLOCKS.of(state) ? clockTree(layout, routes) : undefined;
    const picture = card(
      'Layout',
      layoutPicture(layout, {
        highlight,
        spots,
        wires: wiresOf(state.artifacts) ?? wiresView(design, routes),
        pixels: options.pixels,
      }),
    );
    const content = page({
      title: design.name,
      subtitle: subtitle(history),
      theme: options.theme,
      body: [
        verdict(evaluation, history, failure),
        headlineFigures(layout, evaluation, history),
        split(picture, [densityCard(layout), netLengthCard(layout)]),
        grid(convergenceCards(history, design.units.name)),
        stageCard(history, design.units.name),
        grid(
          [...(clocks ? [clocks] : []), ...figures].map((figure) =>
            card(figure.title, drawFigure(figure, layout)),
          ),
        ),
      ],
    });
    return { files: [{ name: 'report.html', content }] };
  },
});

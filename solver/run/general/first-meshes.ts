// The meshes with which a run at a given number of digits starts.
import type { AxisScheme } from '../../plan/adaptive-plan';
import { DifferenceMesh } from '../../space/differences/difference-axis';
import { type StencilName } from '../../space/differences/flux-weights';
import { HalfCells } from '../../space/differences/half-cells';
import { ElementMesh } from '../../space/elements/element-mesh';
import type { AxisMesh } from '../../space/general/axis';
import { isPeriodicAxis } from '../../space/general/weak-form/sides';
import { FourierMesh, fourierSize } from '../../space/waves/fourier-axis';
import { gradedElements, leastGap, type MeshSetting } from './graded-elements';
import { LOUD } from './quiet-ends';

/** By the number of axes, the level at which a stencil has the cells of the output. */
const STENCIL_DIGITS = [0, 5, 3.7, 3];
/** By the number of axes. */
const MOST_WAVES = [0, 2 ** 14, 512, 96];

/** `earlier` are the last meshes of the level before. The new ones are finer, or a gap would hide the error that both share. */
export function firstMeshes(
  setting: MeshSetting,
  schemes: readonly AxisScheme[],
  digits: number,
  earlier?: readonly AxisMesh[],
  loudness = LOUD,
): AxisMesh[] {
  const { plan, survey } = setting;
  if (plan.chart?.firstMesh) return [plan.chart.firstMesh(digits, earlier?.[0])];
  return schemes.map((scheme, index) => {
    const axis = plan.form.problem.axes[index];
    if (scheme === 'stencil') return equalCells(setting, index, digits);
    if (scheme === 'hp') {
      const before = earlier?.[index];
      const mesh = gradedElements(setting, index, digits, { loudness, degree: degreeOf(before) ?? 0 });
      // In 2D and 3D each refinement at a point mass starts the run again, so those that are known are made at once.
      const inherits = survey.hasPointMass && schemes.length > 1 && before instanceof ElementMesh;
      return (inherits && mesh.asFineAs(before.elements)) || mesh;
    }
    const { lasting, initial } = survey.axes[index];
    const breaks = initial.breaks.map(({ at }) => at);
    if (plan.isMeshFixed) return new FourierMesh(axis, plan.cells[index], breaks, 0);
    const before = earlier?.[index] instanceof FourierMesh ? earlier[index].size : 0;
    const narrowest = Math.min(...[lasting, initial].map(({ cuts }) => leastGap([axis.min, ...cuts, axis.max])));
    const most = Math.max(MOST_WAVES[schemes.length], fourierSize(1.1 * before));
    const least = Math.max(4 * digits, 1.1 * before, Math.min(most / 2, (2 * (axis.max - axis.min)) / narrowest));
    return new FourierMesh(axis, fourierSize(least), breaks, most);
  });
}

/** The highest degree to which a mesh of elements may go. */
export function degreeOf(mesh: AxisMesh | undefined): number | undefined {
  return mesh instanceof ElementMesh ? mesh.rules.degree : undefined;
}

/** The cells that are given. To reach an accuracy they are doubled or halved, each time for 0.6 digits. */
function equalCells({ plan, survey }: MeshSetting, index: number, digits: number): DifferenceMesh {
  const { problem, cells, isMeshFixed, report } = plan;
  const doublings = isMeshFixed ? 0 : Math.round((digits - STENCIL_DIGITS[cells.length]) / Math.log10(4));
  const count = Math.max(2, Math.round(cells[index] * 2 ** doublings));
  const { lasting, initial } = survey.axes[index];
  return new DifferenceMesh(
    new HalfCells(problem.axes[index], count, isPeriodicAxis(problem, index)),
    report.method.space as StencilName,
    { lasting: lasting.breaks, initial: initial.breaks },
  );
}

// The built worker, which starts several times faster than the sources, with short slices.
import runTask from '../../out/main/worker.cjs';

export default ({ name, input }) =>
  runTask({ name, input: name === 'fit.advance' ? { ...input, milliseconds: 2 } : input });

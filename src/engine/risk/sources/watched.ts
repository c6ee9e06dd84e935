// Models read an unchanged price as a very calm period, so a run of them takes VaR towards zero whatever the model.
import { STALE_RUN } from '../../models/shared/returns/warnings.ts';
import type { ForecastSource } from './source.ts';

/** The same source, with a warning if any of its forecasts followed a long run of zero returns. */
export function watchedSource(source: ForecastSource): ForecastSource {
  const { names, values } = source.sample;
  return {
    ...source,
    open() {
      const forecaster = source.open();
      const runs = values.map(
        (returns) =>
          returns
            .subarray(returns.findLastIndex((value) => Math.abs(value) > 0) + 1)
            .filter((value) => value === 0).length,
      );
      const longest = [...runs];
      return {
        update(returns, covariates) {
          forecaster.update(returns, covariates);
          runs.forEach((run, i) => {
            if (!Number.isNaN(returns[i])) runs[i] = returns[i] === 0 ? run + 1 : 0;
            longest[i] = Math.max(longest[i], runs[i]);
          });
        },
        predict: () => forecaster.predict(),
        futures: (random, held) => forecaster.futures(random, held),
        warnings: (horizon) => [
          ...names.flatMap((name, i) =>
            longest[i] < STALE_RUN
              ? []
              : `"${name}" stood still for ${longest[i]} periods before a forecast. Models take that for calm, so its ` +
                'VaR and ES are then far too small. If those prices are stale, blank them.',
          ),
          ...(forecaster.warnings?.(horizon) ?? []),
        ],
      };
    },
  };
}

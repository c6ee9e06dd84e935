import type { Purpose } from '../../engine/models/problem.ts';
import type {
  Model,
  ModelVariant,
  OptionDefinition,
  ParameterDefinition,
} from '../../engine/models/types.ts';

/** A ready-made set. */
export interface ModelSet {
  name: string;
  label: string;
  summary: string;
  /** The form for this purpose starts from it. */
  suits?: Purpose;
  models: ModelVariant[];
}

export interface ModelDescription {
  /** For each method that cannot handle the options, which of them, in words. */
  unsupported?: Record<string, string>;
  /** The method that these options get unless another is named. */
  defaultMethod: string;
  title: string;
  equations: string[];
  /** With their default priors. */
  parameters: ParameterDefinition[];
}

export interface ModelSummary {
  name: string;
  label: string;
  summary: string;
  observes: Model['observes'];
  baseline?: true;
  /** Set for a pool: whether the user names its members, or a recipe chooses them. */
  members?: 'named' | 'chosen';
  /** Its own default for the periods between a backtest's fits. */
  refitEvery?: number;
  series: { min: number; max: number };
  minObservations: number;
  /** It uses the range, if there is one, without being asked. */
  findsRange?: true;
  options: OptionDefinition[];
  methods: {
    name: string;
    label: string;
    summary: string;
    usesPriors: boolean;
    maximisesLikelihood: boolean;
    settings: OptionDefinition[];
    /** The same, with the defaults of a backtest. */
    backtestSettings: OptionDefinition[];
  }[];
}

/** One member of a pool, in words. */
export interface MemberDescription {
  title: string;
  /** The label of its method, with any settings. */
  method: string;
  fixed: Record<string, number>;
  share: number;
}

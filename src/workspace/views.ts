// What the workspace's operations return. The command line prints these and the screens draw them.
import type { Selection } from '../data/selection.ts';
import type { Frequency } from '../data/table.ts';
import type { ModelRequest } from '../engine/models/problem.ts';
import type { OptionDefinition, ParameterDefinition, Sample } from '../engine/models/types.ts';
import type { Draws, FitResult, ParameterSummary, Verdict } from '../engine/result.ts';

export interface DatasetSummary {
  id: string;
  name: string;
  version: number;
  hash: string;
  rows: number;
  columns: string[];
  mainColumn: string;
  frequency: Frequency;
  firstDate?: string;
  lastDate?: string;
  createdAt: string;
}

/** What a user asks for. Whatever is left out takes its default, and the stored spec has it all. */
export interface FitRequest extends ModelRequest {
  /** A dataset's id or name. */
  dataset: string;
  selection?: Partial<Selection>;
}

export type RunStatus = 'queued' | 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

export interface Progress {
  /** From 0 to 1. */
  fraction: number;
  /** Such as "Warming up". */
  stage: string;
  secondsLeft?: number;
}

/** The JSON of `fit`, `show` and `runs`. */
export interface RunSummary {
  run: string;
  status: RunStatus;
  model: string;
  method: string;
  /** The model with its options in words, such as "SV, t errors, leverage". */
  title: string;
  dataset: string;
  columns: string[];
  firstDate?: string;
  lastDate?: string;
  /** Periods in the sample, missing ones included. */
  observations: number;
  createdAt: string;
  seconds?: number;
  progress?: Progress;
  error?: string;
  verdict?: Verdict;
  logLikelihood?: number;
  parameters?: Record<string, Omit<ParameterSummary, 'name'>>;
  acceptance?: Record<string, number>;
  warnings: string[];
}

/** All that a run's dashboard draws. */
export interface RunDetail {
  summary: RunSummary;
  /** Submitting this again repeats the run. */
  request: FitRequest;
  commandLine: string;
  equations: string[];
  /** With the priors that the run used. */
  parameters: ParameterDefinition[];
  sample: Sample;
  times?: Float64Array;
  /** How the data was treated, a sentence each. */
  notes: string[];
  result?: FitResult;
  /** A bounded, thinned view of the draws so far, while the run is under way. */
  liveDraws?: Draws;
}

export interface ModelSummary {
  name: string;
  label: string;
  summary: string;
  series: { min: number; max: number };
  options: OptionDefinition[];
  methods: {
    name: string;
    label: string;
    summary: string;
    usesPriors: boolean;
    settings: OptionDefinition[];
  }[];
}

import type { Command } from 'commander';

export const addCompareCommand: (program: Command) => void = () => undefined;

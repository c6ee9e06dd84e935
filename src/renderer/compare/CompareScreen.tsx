export const CompareScreen = (): null => null;

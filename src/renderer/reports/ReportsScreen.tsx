export const ReportsScreen = (): null => null;

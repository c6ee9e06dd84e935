/** The fonts that reports embed: each one's package, and its file there. The build copies them to out/fonts. */
export const fontFiles = {
  regular: ['@expo-google-fonts/inter', '400Regular/Inter_400Regular.ttf'],
  bold: ['@expo-google-fonts/inter', '600SemiBold/Inter_600SemiBold.ttf'],
  web: ['@fontsource-variable/inter', 'files/inter-latin-wght-normal.woff2'],
};

// The app, and every restore, must give the library only options that it knows. A test of the warning mocks `console.warn`.
const { warn } = console;
console.warn = (...words) => {
  if (/^\w+ ignores the option /.test(words[0])) throw new Error(`Unexpected warning: ${words[0]}`);
  warn(...words);
};

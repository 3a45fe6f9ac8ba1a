/** Closes a vitest run with one plain line. A file that cannot load counts as a failure. */
export default class CountReporter {
  onTestRunEnd(modules, errors) {
    const count = (state) => modules.flatMap((module) => [...module.children.allTests(state)]).length;
    const broken = errors.length + modules.filter((module) => module.errors().length).length;
    console.log(`${count('passed')} passed, ${count('failed') + broken} failed`);
  }
}

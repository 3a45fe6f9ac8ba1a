/** Tests that import 'flintframe' get dist/, so it is made afresh before they start. */
export async function setup() {
  await import('../tools/bundle.js');
}

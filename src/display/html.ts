/** The method that Jupyter's JavaScript kernels ask an object for. It gives the object's forms by MIME type. */
export const JUPYTER_DISPLAY: unique symbol = Symbol.for('Jupyter.display');

/** Makes text safe inside an element or a quoted attribute. */
export const escapeHtml = (text: string): string => text.replace(/[&<>"'\0]/g, (mark) => `&#${mark.charCodeAt(0)};`);

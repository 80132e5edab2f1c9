/** Values of a grid's `roles`. */
export const [UNUSED, DECISIVE] = [0, 2];

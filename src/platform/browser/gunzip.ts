export const nativeGunzip = (): undefined => undefined;

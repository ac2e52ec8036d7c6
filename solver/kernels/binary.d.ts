/** The compiled kernels in base64; scripts/build-kernels.mjs writes the module. */
declare const binary: string;
export default binary;

// CI HUB gives the package to its partners only. `Sdk` in sdk.ts describes what the adapter uses of it.
declare module '@ci-hub/integration-sdk';

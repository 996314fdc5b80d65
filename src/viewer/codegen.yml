schema: schema.graphql
documents: ["src/viewer/**/*.{ts,tsx}", "!src/viewer/{generated,graphiql}/**"]
generates:
  src/viewer/generated/:
    preset: client
    presetConfig:
      fragmentMasking: false
    config:
      documentMode: string
      useTypeImports: true
      enumsAsTypes: true
      scalars:
        JSON: unknown
        DateTime: string

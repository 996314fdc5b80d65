schema: schema.graphql
generates:
  src/api/generated/graphql.ts:
    plugins: [typescript, typescript-resolvers]
    config:
      useTypeImports: true
      enumsAsTypes: true
      strictScalars: true
      scalars:
        JSON: unknown
        DateTime: { input: Date, output: Date | string }
      contextType: ../context.js#Context
      mapperTypeSuffix: Model
      mappers:
        ApiKey: ../../store/generated/client.js#ApiKey
        ApiKeyConnection: ../paging.js#Page
        Caller: ../access/caller.js#Caller
        UserError: ../../common/inputError.js#Fault

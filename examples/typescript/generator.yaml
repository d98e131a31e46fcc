# Settings for openapi-generator.
generatorName: typescript-fetch
additionalProperties:
  dateLibrary: string  # a Date would move as_of by a day in some time zones
  importFileExtension: .js
  disallowAdditionalPropertiesIfNotPresent: false
# The generator makes a type's name of each field's, and TypeScript has an Exclude of its own.
modelNameMappings:
  exclude: Exclusions
  Exclude: Exclusions

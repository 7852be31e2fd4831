targetScope = 'subscription'

@description('Names the resource group, and makes the other names unique.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers Flex Consumption.')
param location string

@description('The most instances, and so the most solves at once.')
@minValue(40)
@maxValue(1000)
param maximumInstances int = 100

var tags = { 'azd-env-name': environmentName }

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module service 'service.bicep' = {
  scope: group
  params: {
    location: location
    tags: tags
    maximumInstances: maximumInstances
  }
}

output HEATSWEEP_URL string = service.outputs.url
output HEATSWEEP_APP string = service.outputs.appName
output AZURE_RESOURCE_GROUP string = group.name

targetScope = 'subscription'

@description('Names the resource group, and makes the other names unique.')
@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers Flex Consumption.')
param location string

@description('The memory of an instance. 2,048 MB comes with one core, and 4,096 MB with two.')
@allowed([2048, 4096])
param instanceMemoryMB int = 2048

@description('The most instances. Their cores count against the quota of the region.')
@minValue(1)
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
    instanceMemoryMB: instanceMemoryMB
    maximumInstances: maximumInstances
  }
}

output HEATSWEEP_URL string = service.outputs.url
output HEATSWEEP_APP string = service.outputs.appName
output AZURE_RESOURCE_GROUP string = group.name

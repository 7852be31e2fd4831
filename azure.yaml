name: heatsweep
services:
  app:
    project: src/HeatSweep.Functions
    language: dotnet
    host: function

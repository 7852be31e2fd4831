# The README's two commands, on each system that analysts use.
name: readme
on: [push, pull_request]
permissions:
  contents: read
jobs:
  readme:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: dotnet run -c Release --project src/HeatSweep.Cli -- sweep samples/sweeps/two-weeks.yaml --out out/two-weeks
      - run: dotnet test -c Release

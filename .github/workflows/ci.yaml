name: CI

on:
  push:
  pull_request:
  schedule:
    # The newest Home Assistant changes without us.
    - cron: "17 4 * * 1"

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    # As root and with these rights, the PRON-Wall tests can make their network namespace.
    container:
      image: python:3.14
      options: --cap-add=SYS_ADMIN --cap-add=NET_ADMIN --security-opt apparmor=unconfined
    steps:
      - uses: actions/checkout@v5
        with:
          # scripts/check-release takes release 1.0 from the history.
          fetch-depth: 0
      - run: git config --global safe.directory '*'
      - run: .ci/run

  hassfest:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: home-assistant/actions/hassfest@master

  hacs:
    runs-on: ubuntu-latest
    steps:
      - uses: hacs/action@main
        with:
          category: integration

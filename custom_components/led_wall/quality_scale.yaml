# Our own assessment against core's rules. Nobody from Home Assistant has reviewed it.
rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: done
    comment: >-
      Controlled walls are polled every 10 s, so that a cabinet that restarts too bright is dimmed
      soon. Pixel walls are sent their pictures. WLED's status is read every 5 s, so that a restart
      is noticed soon.
  brands:
    status: done
    comment: >-
      The icon ships in the integration's brand folder.
  common-modules:
    status: done
    comment: >-
      Controlled walls have their coordinator and base entities in controlled/. Pixel walls have
      their base entity in pixel/entity.py, and need no coordinator.
  config-flow-test-coverage: done
  config-flow: done
  dependency-transparency:
    status: done
    comment: >-
      arabic-reshaper, av, numpy, python-bidi and segno are open source, on PyPI. The protocols are
      part of the integration, under protocols/, and not yet a library as core would ask.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: >-
      The integration has no conditions of its own.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: >-
      The integration has no triggers of its own.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: >-
      NuvoLED modules that are entered by hand can't be tested, only their adapter. A DDP receiver
      need not answer, so it can't be tested either.
  test-before-setup:
    status: done
    comment: >-
      A new wall that can't be reached is retried. One that has worked before loads as unavailable
      and retries every few seconds by itself, because it may be too bright until we reach it.
  unique-config-entry:
    status: done
    comment: >-
      Entries are told apart by their controller's MAC address where it is known, and by their port,
      address or adapter.

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: todo
    comment: >-
      The project has no public address, and so no code owners yet.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: >-
      No supported protocol has a login. A COEX controller that asks for one is refused.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery-update-info:
    status: done
    comment: >-
      A wall follows its controller's MAC address. A host name that the user entered is kept.
  discovery:
    status: done
    comment: >-
      NovaStar controllers are discovered by DHCP, and the setup form searches by UDP. WLED matrices
      are discovered by zeroconf. There is no USB matcher, because the controllers' USB IDs are
      those of generic adapters.
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: >-
      An entry is one wall. On NovaStar's register protocol its list of cabinets is fixed on purpose:
      a search costs a timeout on each port, and a missing cabinet must raise an alarm. The Rescan
      button adds new cabinets. A COEX wall follows the controller's own list.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default: done
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues: done
  stale-devices:
    status: done
    comment: >-
      A cabinet that is gone can be deleted by hand. It isn't deleted automatically, because a
      cabinet that doesn't answer may be broken rather than removed.

  # Platinum
  async-dependency:
    status: done
    comment: >-
      Links are asyncio. PyAV, Pillow and paced sending block by nature, and run in threads.
  inject-websession: done
  strict-typing: done

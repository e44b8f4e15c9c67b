blueprint:
  name: "LED Wall: follow a light sensor"
  description: >-
    Sets a wall's brightness from the light around it. Small changes and passing headlights are
    ignored, and each step is a fade. While the sensor has no reading, the wall gets its night
    level. It never switches the wall on.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    wall:
      name: Wall
      selector:
        entity:
          filter: { integration: led_wall, domain: light }
    sensor:
      name: Light sensor
      description: Mount it where the wall doesn't shine on it.
      selector:
        entity:
          filter: { domain: sensor, device_class: illuminance }
    night_lux:
      name: Night is below
      default: 10
      selector: &lux
        number: { min: 1, max: 100000, mode: box, unit_of_measurement: lx }
    day_lux:
      name: Full day is above
      default: 10000
      selector: *lux
    night_level:
      name: Night level
      default: 5
      selector: &percent
        number: { min: 1, max: 100, unit_of_measurement: "%" }
    day_level:
      name: Day level
      default: 90
      selector: *percent
    patience:
      name: Patience
      description: How long a change must last, and how long the fade then takes.
      default: 30
      selector:
        number: { min: 1, max: 600, mode: box, unit_of_measurement: s }

mode: single
max_exceeded: silent

triggers:
  - trigger: state
    entity_id: !input sensor
  - trigger: time_pattern
    minutes: /1
  - trigger: homeassistant
    event: start

variables:
  wall: !input wall
  sensor: !input sensor
  night_lux: !input night_lux
  day_lux: !input day_lux
  night_level: !input night_level
  day_level: !input day_level
  patience: !input patience

actions:
  - variables:
      # The eye judges light by ratios, so the scale is logarithmic at both ends.
      before: &level >-
        {% set lux = [states(sensor) | float(0), night_lux] | max %}
        {% set share = log(lux / night_lux) / log([day_lux / night_lux, 1.01] | max) %}
        {{ (night_level * (day_level / night_level) ** ([share, 1] | min)) | round(1) }}
  - delay:
      seconds: !input patience
  - variables:
      after: *level
      # A wall that is off or unavailable doesn't tell its level, so it gets the lower of the two.
      current: "{{ (state_attr(wall, 'brightness') or 0) / 2.55 }}"
      target: "{{ [before, after, current] | median }}"
  # A wall that isn't loaded has a restored state, and takes no commands.
  - condition: >-
      {{ not state_attr(wall, 'restored') and (target - current) | abs
         > (0.3 if target in (night_level, day_level) else [current * 0.15, 0.5] | max) }}
  - action: led_wall.set_brightness
    target:
      entity_id: !input wall
    data:
      brightness_pct: "{{ target }}"
      # An unavailable wall must come back dim if night has fallen, but is never brightened unseen.
      transition: "{{ patience if has_value(wall) else 0 }}"
      only_dim: "{{ not has_value(wall) }}"
  - delay:
      seconds: !input patience

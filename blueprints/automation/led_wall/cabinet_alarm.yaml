blueprint:
  name: "LED Wall: dim and notify on a cabinet alarm"
  description: >-
    When a cabinet overheats or is lost, dims the wall and says which cabinet it is. The wall is
    kept dim for as long as the alarm lasts. It is not brightened again afterwards.
  domain: automation
  homeassistant:
    min_version: 2026.10.0
  input:
    wall:
      name: Wall
      selector:
        entity:
          filter: { integration: led_wall, domain: light }
    alarms:
      name: Alarms
      description: The wall's "Overheating" and "Cabinet lost" sensors.
      selector:
        entity:
          multiple: true
          filter:
            integration: led_wall
            domain: binary_sensor
            device_class: [heat, problem, smoke]
    level:
      name: Dim to at most
      default: 20
      selector:
        number: { min: 1, max: 100, unit_of_measurement: "%" }
    notify:
      name: Notify
      description: Besides a notification in Home Assistant itself.
      default: []
      selector:
        entity:
          multiple: true
          filter: { domain: notify }

mode: queued
max_exceeded: silent

triggers:
  - trigger: state
    entity_id: !input alarms
    id: alarm
  - trigger: state
    entity_id: !input wall
    attribute: brightness
  - trigger: homeassistant
    event: start

variables:
  wall: !input wall
  level: !input level
  notify: !input notify

conditions:
  - condition: state
    entity_id: !input alarms
    match: any
    state: "on"

actions:
  - if: "{{ (state_attr(wall, 'brightness') or 0) > (level * 255 / 100) | round }}"
    then:
      - action: led_wall.set_brightness
        continue_on_error: true
        target:
          entity_id: !input wall
        data:
          brightness_pct: !input level
  - condition: trigger
    id: alarm
  - condition: "{{ trigger.to_state is not none and trigger.to_state.state == 'on' }}"
  - variables:
      names: >-
        {% set now = trigger.to_state.attributes %}
        {{ now.get('cabinets') or now.get('parts', []) }}
      earlier: >-
        {% set then = trigger.from_state.attributes if trigger.from_state else {} %}
        {{ then.get('cabinets') or then.get('parts', []) }}
      message: "{{ trigger.to_state.name }}: {{ names | join(', ') }}"
  # Also when one more cabinet joins an alarm that is on.
  - condition: "{{ not earlier or names | reject('in', earlier) | list | count > 0 }}"
  - action: persistent_notification.create
    data:
      notification_id: "{{ trigger.entity_id }}"
      message: "{{ message }}"
  - condition: "{{ notify | count > 0 }}"
  - action: notify.send_message
    target:
      entity_id: "{{ notify }}"
    data:
      message: "{{ message }}"

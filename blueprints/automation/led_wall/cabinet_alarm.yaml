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
      description: Optional. Home Assistant always shows a notification of its own too.
      default: []
      selector:
        entity:
          multiple: true
          filter: { domain: notify }

# One run may wait through an outage, and must not hold up the dimming.
mode: parallel
max: 100
max_exceeded: silent

triggers:
  - trigger: state
    entity_id: !input alarms
    id: alarm
  - trigger: state
    entity_id: !input wall
    attribute: brightness
    id: brightness
  - trigger: homeassistant
    event: start
    id: start

variables:
  wall: !input wall
  alarms: !input alarms
  level: !input level
  notify: !input notify
  cause: "{{ trigger.id | default('start') }}"
  was: "{{ trigger.from_state.state if cause == 'alarm' and trigger.from_state else '' }}"
  named_before: >-
    {% set before = trigger.from_state.attributes if was == 'on' else {} %}
    {{ before.get('cabinets') or before.get('parts', []) }}
  outage_begins: >-
    {{ was == 'on' and trigger.to_state is not none and trigger.to_state.state == 'unavailable' }}

conditions:
  - or:
      - "{{ outage_begins }}"
      - condition: state
        entity_id: !input alarms
        match: any
        state: "on"
  - "{{ cause != 'brightness' or (state_attr(wall, 'brightness') or 0) > (level * 255 / 100) | round }}"

actions:
  # An unavailable sensor names no cabinets. This run keeps their names through the outage, and
  # hands them to the run that the sensor's return starts.
  - if: "{{ outage_begins }}"
    then:
      - wait_template: "{{ not is_state(trigger.entity_id, 'unavailable') }}"
      - delay: 1
      - event: led_wall_alarm_already_reported
        event_data:
          alarm: "{{ trigger.entity_id }}"
          names: "{{ named_before }}"
      - stop: The outage is over.

  # Also for a wall that is dim enough at present, since it may be fading up.
  - action: led_wall.set_brightness
    continue_on_error: true
    target:
      entity_id: !input wall
    data:
      brightness_pct: !input level
      only_dim: true

  - condition: "{{ cause != 'brightness' }}"
  - repeat:
      for_each: >-
        {{ ([trigger.entity_id] if cause == 'alarm' else [alarms] if alarms is string else alarms)
           | select('is_state', 'on') | list }}
      sequence:
        - variables:
            alarm: "{{ repeat.item }}"
            names: "{{ state_attr(alarm, 'cabinets') or state_attr(alarm, 'parts') or [] }}"
            message: "{{ state_attr(alarm, 'friendly_name') }}: {{ names | join(', ') }}"
            reported: "{{ named_before }}"
        - if: "{{ was == 'unavailable' }}"
          then:
            - wait_for_trigger:
                - trigger: event
                  event_type: led_wall_alarm_already_reported
                  event_data:
                    alarm: "{{ alarm }}"
              timeout: 3
            - variables:
                reported: "{{ wait.trigger.event.data.names if wait.trigger else [] }}"
        # Also when one more cabinet joins an alarm that is on.
        - condition: "{{ not reported or names | reject('in', reported) | list | count > 0 }}"
        - action: persistent_notification.create
          data:
            notification_id: "{{ alarm }}"
            message: "{{ message }}"
        - condition: "{{ notify | count > 0 }}"
        - action: notify.send_message
          continue_on_error: true
          target:
            entity_id: "{{ notify }}"
          data:
            message: "{{ message }}"

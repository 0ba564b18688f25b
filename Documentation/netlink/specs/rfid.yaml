# SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note
---
name: rfid
protocol: genetlink-legacy
uapi-header: linux/rfid.h
version: 1

doc: |
  Tag events, devices and counters of the n_rfid line discipline. What a
  reader does not report is absent. Times are CLOCK_MONOTONIC.

definitions:
  - name: protocol
    type: enum
    entries:
      - auto
      - cl7206
      - m200
      - m200-alt
      - cr802
      - cr802-alt
      - rrhfoem04
      - rrhfoem04-alt
      - a0c0
      - r2000
      - uhfreader18
      - uhfreader288
      - m100
      - r200
      - em4100
      - em18
      - em4100-nocheck
  - name: air
    type: enum
    entries:
      - unknown
      - gen2
      - iso18000-6b
      - gb
      - iso14443a
      - iso15693
      - em4100
  - name: direction
    type: enum
    entries:
      - none
      - in
      - out
      - turned-back
  - name: state
    type: enum
    entries:
      - attached
      - protocol
      - silent
      - back
      - detached
  - name: depart-reason
    type: enum
    entries:
      - none
      - unseen
      - evicted
      - detached
  - name: gate-source
    type: enum
    entries:
      - driver
      - reader
      - relay
      - user
      - input
  - name: decision
    type: enum
    entries:
      - none
      - allow
      - deny
  - name: denial
    type: enum
    entries:
      - unlisted
      - inactive
      - not-yet
      - expired
      - hours
      - door
      - locked
      - clock
  - name: door-action
    type: enum
    entries:
      - none
      - open
      - hold
      - lock
      - auto
      - exit
      - opened
      - closed
      - forced-open
      - held-open
  - name: info-flags
    type: flags
    entries: [scanning, silent, claimed]
  - name: tag-flags
    type: flags
    entries: [stored]
  - name: gate-flags
    type: flags
    entries: [fired, release]

attribute-sets:
  - name: rfid
    attributes:
      - name: pad
        type: pad
      - name: device
        type: u32
        doc: N of rfidN.
      - name: seq
        type: u64
        doc: Orders all of a device's records.
      - name: type-seq
        type: u64
        doc: Counts the device's events of this kind, without gaps.
      - name: time-ns
        type: u64
        doc: When the last byte of the frame came, or the event happened.
      - name: tty
        type: string
      - name: name
        type: string
        doc: The name given in sysfs.
      - name: protocol
        type: u16
        enum: protocol
      - name: state
        type: u16
        enum: state
      - name: info-flags
        type: u16
        enum: info-flags
      - name: baud
        type: u32
      - name: counters
        type: nest
        nested-attributes: counter
      - name: id
        type: binary
        display-hint: hex
        doc: EPC or UID, 1 to 62 bytes.
      - name: air
        type: u8
        enum: air
      - name: address
        type: u16
        doc: The reader's bus address.
      - name: antenna
        type: u8
        doc: Counted from 1.
      - name: rssi-mbm
        type: s32
        doc: Signal strength in 0.01 dBm.
      - name: rssi-raw
        type: u32
        doc: Signal strength as the reader sent it.
      - name: pc
        type: u16
        doc: Gen2 protocol control word.
      - name: tid
        type: binary
        display-hint: hex
      - name: frequency-khz
        type: u32
      - name: channel
        type: u8
      - name: phase
        type: u8
      - name: reader-time-us
        type: u64
        doc: The reader's own clock.
      - name: reader-seq
        type: u32
      - name: read-count
        type: u32
        doc: Reads that the reader folded into this report.
      - name: sub-antenna
        type: u8
      - name: eas
        type: u8
      - name: dsfid
        type: u8
      - name: tag-flags
        type: u8
        enum: tag-flags
      - name: reads
        type: u64
        doc: Sightings since the tag came into view.
      - name: first-ns
        type: u64
      - name: last-ns
        type: u64
      - name: peak-ns
        type: u64
      - name: peak-rssi-mbm
        type: s32
      - name: peak-rssi-raw
        type: u32
      - name: first-antenna
        type: u8
      - name: last-antenna
        type: u8
      - name: direction
        type: u8
        enum: direction
      - name: reason
        type: u8
        enum: depart-reason
      - name: source
        type: u8
        enum: gate-source
      - name: decision
        type: u8
        enum: decision
      - name: alarm
        type: u8
      - name: gate-flags
        type: u8
        enum: gate-flags
      - name: inputs
        type: u8
        doc: Levels of the reader's inputs, bit 0 for the first.
      - name: relay
        type: u8
      - name: error
        type: u16
        doc: Why a relay command failed, a positive errno.
      - name: decided-ns
        type: u64
        doc: When the driver had decided and acted.
      - name: port
        type: u8
        doc: Counted from 1.
      - name: level
        type: u8
      - name: wide-phase
        type: u32
      - name: uid
        type: u32
      - name: denial
        type: u8
        enum: denial
        doc: Why the decision is deny. Left out for unlisted.
      - name: action
        type: u8
        enum: door-action
  - name: counter
    attributes:
      - name: pad
        type: pad
      - name: bytes
        type: u64
      - name: frames
        type: u64
      - name: tags
        type: u64
      - name: skipped-bytes
        type: u64
      - name: bad-checks
        type: u64
      - name: bad-lengths
        type: u64
      - name: timeouts
        type: u64
      - name: line-errors
        type: u64
      - name: undecodable
        type: u64
      - name: quirks
        type: u64
      - name: lost-records
        type: u64
      - name: lost-netlink
        type: u64
      - name: sent-bytes
        type: u64
      - name: sent-frames
        type: u64
      - name: send-stalls
        type: u64
      - name: echoes
        type: u64
      - name: unanswered
        type: u64
      - name: late-replies
        type: u64
      - name: silences
        type: u64
      - name: arrivals
        type: u64
      - name: departures
        type: u64
      - name: evictions
        type: u64
      - name: untracked
        type: u64
      - name: allowed
        type: u64
      - name: denied
        type: u64
      - name: pulses
        type: u64
      - name: relay-failures
        type: u64

operations:
  list:
    - name: get-device
      doc: One device or all of them, with their counters.
      attribute-set: rfid
      do:
        request:
          attributes:
            - device
        reply: &device
          attributes:
            - device
            - tty
            - name
            - protocol
            - info-flags
            - baud
            - counters
      dump:
        reply: *device
    - name: get-present
      doc: The tags that have arrived at a device and not departed.
      attribute-set: rfid
      flags: [admin-perm]
      dump:
        request:
          attributes:
            - device
        reply:
          attributes:
            - device
            - id
            - air
            - address
            - reads
            - first-ns
            - last-ns
            - peak-ns
            - peak-rssi-mbm
            - peak-rssi-raw
            - first-antenna
            - last-antenna
            - direction
    - name: read
      doc: A tag report.
      attribute-set: rfid
      mcgrp: reads
      event: &tag
        attributes:
          - device
          - seq
          - type-seq
          - time-ns
          - id
          - air
          - address
          - antenna
          - rssi-mbm
          - rssi-raw
          - pc
          - tid
          - frequency-khz
          - channel
          - phase
          - wide-phase
          - reader-time-us
          - reader-seq
          - read-count
          - sub-antenna
          - eas
          - dsfid
          - tag-flags
    - name: arrive
      doc: A tag came into view.
      attribute-set: rfid
      mcgrp: events
      event: *tag
    - name: depart
      doc: A tag left.
      attribute-set: rfid
      mcgrp: events
      event:
        attributes:
          - device
          - seq
          - type-seq
          - time-ns
          - id
          - air
          - address
          - reads
          - first-ns
          - last-ns
          - peak-ns
          - peak-rssi-mbm
          - peak-rssi-raw
          - first-antenna
          - last-antenna
          - direction
          - reason
    - name: gate
      doc: The driver's decision, a reader's gate report or a relay fault.
      attribute-set: rfid
      mcgrp: events
      event:
        attributes:
          - device
          - seq
          - type-seq
          - time-ns
          - id
          - address
          - antenna
          - source
          - decision
          - direction
          - alarm
          - gate-flags
          - inputs
          - relay
          - error
          - reader-time-us
          - decided-ns
          - uid
          - denial
          - action
    - name: input
      doc: One of a reader's inputs changed.
      attribute-set: rfid
      mcgrp: events
      event:
        attributes:
          - device
          - seq
          - type-seq
          - time-ns
          - address
          - port
          - level
          - reader-time-us
    - name: device
      doc: A device changed state.
      attribute-set: rfid
      mcgrp: events
      event:
        attributes:
          - device
          - seq
          - type-seq
          - time-ns
          - protocol
          - state
          - address
          - tty
          - name

mcast-groups:
  list:
    - name: reads
    - name: events

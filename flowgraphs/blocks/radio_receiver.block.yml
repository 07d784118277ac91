id: radio_receiver
label: Radio Receiver
category: '[Radio]'
flags: [python]

parameters:
- id: daemon
  label: Daemon
  dtype: enum
  options: [start, attach]
  option_labels: [Start one, Attach to a running one]
  hide: part
- id: sample_rate
  label: Sample Rate
  dtype: real
  default: 20e6
  hide: ${ 'none' if daemon == 'start' else 'all' }
- id: bad_fcs
  label: Frames With a Bad FCS
  dtype: bool
  default: 'False'
  hide: ${ 'part' if daemon == 'start' else 'all' }
- id: constellation
  label: Constellation
  dtype: bool
  default: 'False'
  hide: ${ 'part' if daemon == 'start' else 'all' }
- id: more_flags
  label: More Flags
  dtype: string
  hide: ${ 'part' if daemon == 'start' else 'all' }
- id: iq_address
  label: Daemon's --iq-in
  dtype: string
  default: tcp://127.0.0.1:5556
  hide: ${ 'none' if daemon == 'attach' else 'all' }
- id: packets_address
  label: Daemon's --packets-out
  dtype: string
  default: tcp://127.0.0.1:5558
  hide: ${ 'none' if daemon == 'attach' else 'all' }
- id: tags
  label: Stream Tags
  dtype: bool
  default: 'True'
  hide: part

inputs:
- domain: stream
  dtype: complex

outputs:
- domain: message
  id: pdus
  optional: true
- domain: message
  id: constellation
  optional: true

templates:
  imports: import radio_blocks
  make: |-
    % if daemon == 'start':
    radio_blocks.Receiver(sample_rate=${sample_rate}, bad_fcs=${bad_fcs}, constellation=${constellation}, tags=${tags}, flags=${more_flags})
    % else:
    radio_blocks.Receiver(tags=${tags}, iq_address=${iq_address}, packets_address=${packets_address})
    % endif

documentation: |-
  Gives a PDU for each 802.11 or pas frame, without its FCS. It needs no mode: each frame's header tells it.

  The metadata holds mode, sample, offset_hz, fcs_ok, snr_db, evm_db, cfo_hz, sfo_ppm and level_db.

  Constellation: also gives each frame's equalised points as a complex PDU, for a QT GUI Constellation Sink.

  Stream Tags: passes rx_time on, so that a radio's overflows count as gaps. A daemon that you start yourself then needs ?tags=true on its --iq-in.

file_format: 1

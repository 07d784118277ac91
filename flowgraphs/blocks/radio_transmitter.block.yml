id: radio_transmitter
label: Radio Transmitter
category: '[Radio]'
flags: [python]

parameters:
- id: mode
  label: Mode
  dtype: string
  default: pas
- id: daemon
  label: Daemon
  dtype: enum
  options: [start, attach]
  option_labels: [Start one, Attach to a running one]
  hide: part
- id: back_off_db
  label: Back-off (dB)
  dtype: real
  default: '12'
  hide: ${ 'none' if daemon == 'start' else 'all' }
- id: gap
  label: Gap (samples)
  dtype: int
  default: '400'
  hide: ${ 'part' if daemon == 'start' else 'all' }
- id: more_flags
  label: More Flags
  dtype: string
  hide: ${ 'part' if daemon == 'start' else 'all' }
- id: packets_address
  label: Daemon's --packets-in
  dtype: string
  default: tcp://127.0.0.1:5557
  hide: ${ 'none' if daemon == 'attach' else 'all' }
- id: iq_address
  label: Daemon's --iq-out
  dtype: string
  default: tcp://127.0.0.1:5555
  hide: ${ 'none' if daemon == 'attach' else 'all' }
- id: tags
  label: Stream Tags
  dtype: bool
  default: 'True'
  hide: part

inputs:
- domain: message
  id: pdus

outputs:
- domain: stream
  dtype: complex

asserts:
- ${ gap >= 0 }

templates:
  imports: import radio_blocks
  make: |-
    % if daemon == 'start':
    radio_blocks.Transmitter(mode=${mode}, back_off_db=${back_off_db}, gap=${gap}, tags=${tags}, flags=${more_flags})
    % else:
    radio_blocks.Transmitter(mode=${mode}, tags=${tags}, packets_address=${packets_address}, iq_address=${iq_address})
    % endif
  callbacks:
  - set_mode(${mode})

documentation: |-
  Sends each PDU as one 802.11 frame, with an FCS added. Samples come in bursts, at the mode's own rate: 20 MS/s, or 40 and 80 MS/s for the wider modes.

  Mode: for example pas, legacy-54 or ht20-mcs3,code=ldpc. A "mode" entry in a PDU's metadata overrides it.

  Stream Tags: marks each burst with packet_len, for the length tag of a Soapy or USRP sink. A daemon that you start yourself then needs ?tags=true on its --iq-out.

file_format: 1

/* Radio's shapers, transmitter, receiver and stored results. docs/python.md lists the options.
 *
 * A function that returns int64_t gives 0 or more, or one of the negative codes below; radio_error() then says why.
 * Text is UTF-8 and ends in a zero. A sample is two floats, I then Q, and counts as one.
 * Any thread may call any function. Threads may shape with one shaper at once; other objects serve one call at a time.
 * Later releases only add: functions, kinds, options, JSON fields, and members at the end of radio_frame.
 * The library cannot be unloaded.
 */
#ifndef RADIO_PAS_H
#define RADIO_PAS_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define RADIO_FAILED (-1)
#define RADIO_BAD_INPUT (-2)
#define RADIO_NO_MEMORY (-3)

/* The fields of `radio decode --json`, unrounded. A measurement that could not be made is not finite.
 * The pointers hold until the receiver's next radio_next_frame or radio_close. */
typedef struct radio_frame {
    int64_t sample;
    int64_t sample_count;
    const char *mode;
    const uint8_t *psdu; /* with its FCS */
    int64_t psdu_length;
    const uint8_t *on_air_psdu; /* of a compatible shaped frame, and otherwise NULL */
    int64_t on_air_psdu_length;
    const float *channel_response; /* a sample for each used subcarrier, lowest first; NULL unless asked for */
    int64_t channel_response_length;
    const float *constellation; /* the equalised data points, symbol by symbol; NULL unless asked for */
    int64_t constellation_length;
    int32_t fcs_ok;
    int32_t aggregated;
    double snr_db;
    double cfo_hz;
    double evm_db;
    double sfo_ppm;
    double level_db;
    double offset_hz;
    double frequency_hz; /* NaN unless the receiver was given the frequency */
} radio_frame;

/* The release, like "1.1.0". */
const char *radio_version(void);

/* One line on this thread's latest failure. It holds until the next. */
const char *radio_error(void);

/* Returns the handle of a new "shaper", "transmitter", "receiver", "experiment", "simulation" or "goodput".
 * The options are a JSON object, like {"n": 96, "bits": 168}, or NULL for none. */
int64_t radio_open(const char *kind, const char *options);

/* A JSON object: a shaper's figures, a transmitter's mode and rate, a receiver's counters, or the stored results.
 * It holds until this thread's next radio_describe. NULL after a failure. */
const char *radio_describe(int64_t handle);

/* Frees the object. A handle is never given out again, so using a closed one is an error and does no harm. */
int64_t radio_close(int64_t handle);

/* The next three return the number of items in their output, which has space for `room` of them.
 * With NULL for the output they read no input, and only return that number. */

/* Turns whole blocks of bits into amplitudes 1, 3, 5... A bit is a byte; each block starts with its least significant. */
int64_t radio_shape(int64_t shaper, const uint8_t *bits, int64_t count, int32_t *amplitudes, int64_t room);

/* Undoes radio_shape. in_codebook gets 1 or 0 for each block, and a block outside the codebook gives zeros.
 * If in_codebook is NULL, such a block is bad input. */
int64_t radio_deshape(int64_t shaper, const int32_t *amplitudes, int64_t count, uint8_t *bits, int64_t room,
                      uint8_t *in_codebook);

/* Writes one frame of unit mean power. The PSDU includes its FCS. */
int64_t radio_transmit(int64_t transmitter, const uint8_t *psdu, int64_t length, float *samples, int64_t room);

/* The next three return the number of frames that wait for radio_next_frame. */

/* Takes the stream's next samples, at any scale. */
int64_t radio_receive(int64_t receiver, const float *samples, int64_t count);

/* Reports a gap of `lost` samples, or 0 if its size is unknown. */
int64_t radio_skip(int64_t receiver, int64_t lost);

/* Ends the stream, so that a frame at its very end is decoded too. */
int64_t radio_flush(int64_t receiver);

/* Takes the oldest waiting frame and returns 1, or returns 0 if there is none. Pass sizeof(radio_frame) as the size. */
int64_t radio_next_frame(int64_t receiver, radio_frame *frame, int64_t size);

#ifdef __cplusplus
}
#endif

#endif

/* A user of radio_pas.h, for test_c_interface.py.
 *   client shape OPTIONS   turns each line of zeros and ones on standard input into a line of amplitudes
 *   client check           sends and receives a frame, and makes each mistake that the library can notice
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "radio_pas.h"

#define REQUIRE(condition) \
    do { \
        if (!(condition)) { \
            fprintf(stderr, "Line %d fails: %s. The latest error: %s\n", __LINE__, #condition, radio_error()); \
            exit(1); \
        } \
    } while (0)
#define REFUSED(call, cause) REQUIRE((call) == RADIO_BAD_INPUT && strstr(radio_error(), cause))

static void shape_lines(const char *options) {
    static char line[8192];
    static uint8_t bits[8192], back[8192];
    static int32_t amplitudes[1024];
    int64_t shaper = radio_open("shaper", options);
    REQUIRE(shaper > 0);
    while (scanf("%8191s", line) == 1) {
        int64_t k = (int64_t)strlen(line);
        for (int64_t i = 0; i < k; i++) bits[i] = line[i] == '1';
        int64_t n = radio_shape(shaper, bits, k, amplitudes, 1024);
        REQUIRE(n > 0 && radio_deshape(shaper, amplitudes, n, back, k, NULL) == k && !memcmp(bits, back, (size_t)k));
        for (int64_t i = 0; i < n; i++) printf("%d%c", amplitudes[i], i + 1 < n ? ' ' : '\n');
    }
}

static void check_shaper(void) {
    REFUSED(radio_open(NULL, NULL), "kind of object");
    REFUSED(radio_open("shaper", NULL), "as n.");
    REFUSED(radio_open("shaper", "{\"n\": 4"), "not valid JSON");
    REFUSED(radio_open("shaper", "{\"n\": 4, \"bitz\": 4}"), "bitz");
    REFUSED(radio_open("shaper", "{\"n\": 4, \"emax\": 28, \"kind\": \"\xff\"}"), "Unknown shaper");

    int64_t shaper = radio_open("shaper", "{\"n\": 4, \"emax\": 28}");
    uint8_t bits[4] = {1, 1, 1, 0}, found = 9;
    int32_t amplitudes[4] = {0}, outside[4] = {7, 7, 7, 7}, even[4] = {1, 2, 1, 1};
    REQUIRE(strstr(radio_describe(shaper), "\"sequences\":\"19\""));
    REQUIRE(radio_shape(shaper, NULL, 8, NULL, 0) == 8);
    REFUSED(radio_shape(shaper, bits, 4, amplitudes, 3), "room for 4");
    REQUIRE(amplitudes[0] == 0);
    REFUSED(radio_shape(shaper, NULL, 4, amplitudes, 4), "null");
    REFUSED(radio_shape(shaper, bits, 3, amplitudes, 4), "whole blocks");
    REFUSED(radio_shape(shaper, bits, -4, amplitudes, 4), "not -4");
    REFUSED(radio_shape(shaper, bits, INT64_C(1) << 32, amplitudes, 4), "not 4294967296");
    REFUSED(radio_shape(shaper, (const uint8_t *)"0110", 4, amplitudes, 4), "0 or 1");
    REFUSED(radio_deshape(shaper, even, 4, bits, 4, &found), "odd");
    REFUSED(radio_deshape(shaper, outside, 4, bits, 4, NULL), "outside the codebook");
    bits[0] = 1;
    REQUIRE(radio_deshape(shaper, outside, 4, bits, 4, &found) == 4 && found == 0 && bits[0] == 0);

    REFUSED(radio_flush(shaper), "open receiver");
    REQUIRE(radio_close(shaper) == 0);
    REFUSED(radio_close(shaper), "not the handle");
    REFUSED(radio_shape(shaper, bits, 4, amplitudes, 4), "open shaper");
    REQUIRE(radio_describe(shaper) == NULL && radio_describe(-2) == NULL);
}

static void check_frame(void) {
    /* The check value of CRC-32 is that of these nine digits. */
    const uint8_t *psdu = (const uint8_t *)"123456789\x26\x39\xf4\xcb";
    static float samples[2 * 2000];
    int64_t transmitter = radio_open("transmitter", "{\"mode\": \"legacy-6\"}");
    int64_t receiver = radio_open("receiver", "{\"channel_response\": true}");

    /* 20 us of preamble and six symbols of 4 us. */
    REQUIRE(radio_transmit(transmitter, NULL, 13, NULL, 0) == 880);
    REFUSED(radio_transmit(transmitter, psdu, 13, samples, 879), "room for 880");
    REQUIRE(radio_transmit(transmitter, psdu, 13, samples + 2 * 100, 1900) == 880);
    REFUSED(radio_receive(receiver, NULL, 1), "null");
    REFUSED(radio_skip(receiver, -1), "not -1");
    REQUIRE(radio_skip(receiver, 5000) == 0);
    REQUIRE(radio_receive(receiver, samples, 2000) == 1 && radio_receive(receiver, samples, 2000) == 2);

    radio_frame frame;
    REFUSED(radio_next_frame(receiver, NULL, sizeof frame), "radio_frame");
    REFUSED(radio_next_frame(receiver, &frame, sizeof &frame), "sizeof");
    REQUIRE(radio_next_frame(receiver, &frame, sizeof frame) == 1);
    REQUIRE(frame.sample == 5100 && frame.sample_count == 880 && !strcmp(frame.mode, "legacy-6"));
    REQUIRE(frame.psdu_length == 13 && !memcmp(frame.psdu, psdu, 13) && frame.fcs_ok == 1 && frame.aggregated == 0);
    REQUIRE(frame.channel_response_length == 52 && !frame.on_air_psdu && !frame.constellation);
    REQUIRE(frame.snr_db > 30 && frame.evm_db < -30 && fabs(frame.level_db) < 1 && frame.offset_hz == 0);
    REQUIRE(isnan(frame.frequency_hz));

    /* As a program built with a later header would ask. */
    struct { radio_frame frame; double later, beyond; } longer = {.later = 1, .beyond = 1};
    REQUIRE(radio_next_frame(receiver, &longer.frame, sizeof frame + sizeof longer.later) == 1);
    REQUIRE(longer.frame.sample == 7100 && longer.later == 0 && longer.beyond == 1);
    REQUIRE(radio_flush(receiver) == 0 && radio_next_frame(receiver, &frame, sizeof frame) == 0);
    REQUIRE(radio_close(receiver) == 0 && radio_close(transmitter) == 0);
}

int main(int count, char **arguments) {
    if (count == 3 && !strcmp(arguments[1], "shape")) {
        shape_lines(arguments[2]);
    } else {
        check_shaper();
        check_frame();
        puts(radio_version());
    }
    return 0;
}

/* The screen under seeded random keys and resizes. */
#include "driver.h"

#include <stdlib.h>
#include <string.h>

/* RANDOM_KEYS in the environment asks for a longer run. */
static void random_keys_and_sizes_never_break_it(void **state)
{
    (void)state;
    static const char *const keys[] = {" ",
                                       " ",
                                       " ",
                                       "b",
                                       "e",
                                       "\r",
                                       "\r",
                                       "t",
                                       "+",
                                       "-",
                                       "u",
                                       ":",
                                       "c",
                                       "p",
                                       "g",
                                       "l",
                                       "?",
                                       "z",
                                       "w",
                                       "L",
                                       "f",
                                       "i",
                                       "v",
                                       "\t",
                                       "1",
                                       "3",
                                       "y",
                                       "a",
                                       "^2",
                                       "(",
                                       ")",
                                       "=",
                                       "ε",
                                       "\177",
                                       "\001",
                                       "\022",
                                       "\026",
                                       "\027",
                                       "\031",
                                       "\037",
                                       "\004",
                                       "\xff",
                                       ESC,
                                       ESC,
                                       ESC,
                                       UP,
                                       DOWN,
                                       LEFT,
                                       HOME,
                                       END,
                                       PAGE_UP,
                                       PAGE_DOWN,
                                       ERASE_LINE,
                                       ESC "[1;9Z",
                                       ESC "[200~x\ny" ESC "[201~",
                                       ":beside\r",
                                       ":close\r",
                                       ":reset\r",
                                       ":show u_t\r",
                                       ":goto 3:update\r",
                                       ":open van-der-pol\r",
                                       ":open jordan\r",
                                       ":small g\r",
                                       ":new x' = -x^3\r",
                                       ":set a=3\r",
                                       ":export x\r",
                                       "cu = a\r",
                                       ":remove left\r"};
    const char *wanted = getenv("RANDOM_KEYS");
    const long count = wanted ? strtol(wanted, NULL, 10) : 800;
    Random random = {(uint64_t)count};
    for (long done = 0; done < count;) {
        Console *c = tutor_open("");
        for (const long end = done + 400; done < end; done++) {
            if (random_between(&random, 0, 30) == 0)
                console_resize(c, random_between(&random, 1, MOST_ROWS),
                               random_between(&random, 1, MOST_COLUMNS));
            const char *key = keys[random_between(&random, 0, (int)COUNT(keys) - 1)];
            press(c, key);
            settle(c, same_string(key, ESC) ? 60 : 2);
        }
        console_resize(c, 24, 80);
        for (int tries = 0; tries < 600 && !strstr(screen_text(c, 0), "? help  q quit"); tries++) {
            press(c, ESC);
            settle(c, 100);
        }
        /* A key or two may still be on its way to opening something. */
        press(c, ESC ESC ESC ESC "\003");
        if (wait_for_exit(c) != 0)
            fail_msg("%s", c->received.bytes + c->received.length - MIN(c->received.length, 6000));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {scratch_test(random_keys_and_sizes_never_break_it)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

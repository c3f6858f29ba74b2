//! The short cuts that Logo's words and arrays take. What the programs print is what Berkeley Logo prints.

use crate::support::*;

#[test]
fn arrays_hold_lists_and_are_indexed_by_them() {
    assert_prints_open_or_closed(
        r#"make "grid (mdarray [2 3] 0)
        make "place [1 2]
        mdsetitem :place :grid "x
        show mditem :place :grid
        make "buckets array 1
        repeat 300 [setitem 1 :buckets fput repcount item 1 :buckets]
        show count item 1 :buckets
        catch "error [setitem 1 :buckets (list 1 [2] (list :buckets))]
        show first error"#,
        "x\n300\n7\n",
    );
}

#[test]
fn a_number_is_taken_apart_as_a_word() {
    assert_prints_open_or_closed(
        r#"foreach (list 1203 -45 7 2.5 1e10 "a1 "007) [[w] show (list first :w last :w bf :w bl :w count :w item count :w :w)]
        show (list bf 1003 numberp first 12 reverse 1200 reverse "abc)"#,
        "[1 3 203 120 4 3]\n[- 5 45 -4 3 5]\n[7 7   1 7]\n[2 5 .5 2. 3 5]\n[1 0 0000000000 1000000000 11 0]\n[a 1 1 a 2 1]\n[0 7 07 00 3 7]\n[003 true 0021 cba]\n",
    );
}

#[test]
fn words_are_ordered_with_or_without_case() {
    assert_prints_open_or_closed(
        r#"repeat 2 [show (list beforep "a "B beforep "ab "a beforep "a "ab beforep "A "a) make "caseignoredp "false]"#,
        "[true false true false]\n[false false true true]\n",
    );
}

#[test]
fn fractions_are_printed_with_fifteen_digits() {
    assert_prints_open_or_closed(
        r#"(print 0.1 + 0.2 1 / 3 -2.5 / 1000 1 / 80000 123456.789 * 1000 1e15 + 0.5 2e20 / 3 99999999999999.95 + 0.04)"#,
        "0.3 0.333333333333333 -0.0025 1.25e-05 123456789 1e+15 6.66666666666667e+19 100000000000000\n",
    );
}

#[test]
fn words_numbers_and_lists_are_told_apart() {
    assert_prints_open_or_closed(
        r#"make "all (list 1 "1.0 "+ "- ". "x " [] [1])
        foreach :all [[a] show map [[b] ifelse :a = :b [1] [0]] :all]"#,
        "[1 1 0 0 0 0 0 0 0]\n[1 1 0 0 0 0 0 0 0]\n[0 0 1 0 0 0 0 0 0]\n[0 0 0 1 0 0 0 0 0]\n[0 0 0 0 1 0 0 0 0]\n[0 0 0 0 0 1 0 0 0]\n[0 0 0 0 0 0 1 0 0]\n[0 0 0 0 0 0 0 1 0]\n[0 0 0 0 0 0 0 0 1]\n",
    );
}

#[test]
fn the_second_member_is_found_in_lists_and_words() {
    assert_prints_open_or_closed(
        r#"foreach [[a b] [a [b] c] ab 12] [show list first butfirst ? emptyp butfirst ?]
        show (list emptyp butfirst [a] emptyp butfirst "a bitand -6 15 ashift -3 2 bitxor 5 -1)
        catch "error [show first butfirst [a]]
        show first error"#,
        "[b false]\n[[b] false]\n[b false]\n[2 false]\n[true true 10 -12 -6]\n7\n",
    );
}

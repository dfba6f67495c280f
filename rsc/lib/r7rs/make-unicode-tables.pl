#!/usr/bin/env perl
# Prints unicode-tables.scm, from the Unicode Character Database that comes with Perl.
use strict;
use warnings;
use Text::Wrap qw(wrap);
use Unicode::UCD qw(prop_invlist prop_invmap);

$Text::Wrap::columns = 101;

sub table {
    my ($name, $comment, @items) = @_;
    my $text = wrap("  '(", '    ', map { tr/ /_/r } @items) =~ tr/_/ /r =~ s/\t/        /gr;
    print "\n;; $comment\n(define %$name\n$text))\n";
}

sub differences {
    return map { $_[$_] - ($_ ? $_[$_ - 1] : 0) } 0 .. $#_;
}

# The characters beyond ASCII that a property changes, each with a list of what it becomes.
sub mapping {
    my ($starts, $values) = prop_invmap(shift);
    my %mapping;
    for my $i (grep { $values->[$_] && $starts->[$_] >= 0x80 } 0 .. $#$starts) {
        my ($start, $value) = ($starts->[$i], $values->[$i]);
        $mapping{$_} = ref $value ? $value : [$value + $_ - $start] for $start .. $starts->[$i + 1] - 1;
    }
    return \%mapping;
}

sub codes {
    my @codes = sort { $a <=> $b } keys %{ +shift };
    return @codes;
}

sub returns {
    my ($code, $there, $back) = @_;
    my $partner = $back->{ $there->{$code}[0] };
    return $partner && $partner->[0] == $code;
}

sub one_way {
    my ($there, $back) = @_;
    return map { "($_ . $there->{$_}[0])" } grep { !returns($_, $there, $back) } codes($there);
}

my ($down, $up, $long_up) = map { mapping($_) } qw(Slc Suc Uc);

my @runs;
for my $code (grep { returns($_, $down, $up) } codes($down)) {
    my ($shift, $run) = ($down->{$code}[0] - $code, $runs[-1]);
    my $step = $run && ($code - $run->[0]) / $run->[1];
    if ($run && $run->[3] == $shift && ($step == $run->[2] || $run->[1] == 1 && $step == 2)) {
        @$run[1, 2] = ($run->[1] + 1, $step);
    } else {
        push @runs, [$code, 1, 1, $shift];
    }
}
my @distances = differences(map { $_->[0] } @runs);

my @digits = prop_invlist('Nd');
my @zeros;
while (my ($start, $end) = splice @digits, 0, 2) {
    push @zeros, grep { ($_ - $start) % 10 == 0 } $start .. $end - 1;
}

# Greek with an iota below has some eighty more, which are left to the simple mapping.
my @long = grep { @{ $long_up->{$_} } > 1 && ($_ < 0x1F00 || $_ > 0x1FFF) } codes($long_up);

print ';;; Facts from Unicode ', Unicode::UCD::UnicodeVersion(), ", in the formats that unicode.scm describes.\n";
print ";;; Printed by make-unicode-tables.pl.\n";
table('case-runs', 'Capitals and small letters that map to each other.',
      map { "$distances[$_] @{ $runs[$_] }[1 .. 3]" } 0 .. $#runs);
table('one-way-capitals', '(letter . its capital)', one_way($up, $down));
table('one-way-small-letters', '(letter . its small letter)', one_way($down, $up));
table('long-capitals', '(letter capital ...)', map { "($_ @{ $long_up->{$_} })" } @long);
table('zero-distances', 'The general category Nd.', differences(@zeros));
table('whitespace-ranges', 'The property White_Space.', differences(prop_invlist('White_Space')));
table('alphabetic-ranges', 'The property Alphabetic.', differences(prop_invlist('Alphabetic')));

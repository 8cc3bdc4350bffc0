# Times Marpa on a job in JSON. Usage: marpa.pl JOB
# It uses the thin interface, which is the closest to the C library, and builds
# no forest.
use strict;
use warnings;
use JSON::PP qw(decode_json encode_json);
use List::Util qw(sum);
use Marpa::R2;
use Time::HiRes qw(clock_gettime CLOCK_MONOTONIC);

my $job = do { open my $file, '<', $ARGV[0] or die $!; local $/; decode_json(<$file>) };

my $grammar = Marpa::R2::Thin::G->new({ if => 1 });
my %symbols;
sub symbol { return $symbols{ $_[0] } //= $grammar->symbol_new() }
for my $rule (@{ $job->{rules} }) {
    my ($head, @body) = map { symbol($_) } @$rule;
    $grammar->rule_new($head, \@body);
}
my %terminals = map { $job->{terminals}[$_] => $symbols{ -1 - $_ } } 0 .. $#{ $job->{terminals} };
# An input is accepted if an end marker can follow it.
$grammar->rule_new(symbol('top'), [ symbol($job->{start}), symbol('end') ]);
$grammar->start_symbol_set(symbol('top'));
$grammar->precompute();

sub accepts {
    my ($text) = @_;
    my $recognizer = Marpa::R2::Thin::R->new($grammar);
    $recognizer->ruby_slippers_set(1);
    $recognizer->start_input();
    for my $token ($job->{words} ? split(' ', $text) : split(//, $text)) {
        my $terminal = $terminals{$token} // return 0;
        return 0 if $recognizer->alternative($terminal, 1, 1);
        $recognizer->earleme_complete();
    }
    return !$recognizer->alternative($symbols{end}, 1, 1);
}

my (@seconds, @accepted);
while (!@seconds || @seconds < 15 && sum(@seconds) < $job->{allowance}) {
    my $start = clock_gettime(CLOCK_MONOTONIC);
    @accepted = map { accepts($_) ? \1 : \0 } @{ $job->{inputs} };
    push @seconds, clock_gettime(CLOCK_MONOTONIC) - $start;
}
print encode_json({ seconds => \@seconds, accepted => \@accepted }), "\n";

# Writes unicode.txt from Perl's copy of the Unicode Character Database.
use strict;
use warnings;
use Unicode::UCD qw(charblocks prop_invlist);

sub base36 {
    my ($n) = @_;
    return ($n >= 36 ? base36(int($n / 36)) : '') . (0 .. 9, 'a' .. 'z')[$n % 36];
}

sub line {
    my ($name, @bounds) = @_;
    push @bounds, 0x110000 if @bounds % 2;
    print join(' ', $name, map { base36($bounds[$_] - ($_ ? $bounds[$_ - 1] : 0)) } 0 .. $#bounds), "\n";
}

line($_, prop_invlist($_)) for qw(Emoji Emoji_Presentation Emoji_Modifier Emoji_Modifier_Base Emoji_Component Extended_Pictographic),
    map { "Grapheme_Cluster_Break=$_" } qw(CR LF Control Extend ZWJ Regional_Indicator Prepend SpacingMark L V T LV LVT);
for my $name (qw(Start Continue)) {
    line("Not_XID_$name", map { ($_, $_ + 1) } grep { chr =~ /\p{ID_$name}/ && chr !~ /\p{XID_$name}/ } 0 .. 0xD7FF, 0xE000 .. 0xFFFD);
}
my $blocks = charblocks();
line('In' . s/ /_/gr, $blocks->{$_}[0][0], $blocks->{$_}[0][1] + 1) for sort { $blocks->{$a}[0][0] <=> $blocks->{$b}[0][0] } keys %$blocks;

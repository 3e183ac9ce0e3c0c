using TableCheck.Reads;
using TableCheck.Source;

namespace TableCheck.Places.Compiled;

/// <summary>
/// Corrects what IL shows by the text of Visual Basic and F#. Their compilers drop a case that does what the default does,
/// spread one switch over many tests, and in F# copy a function into its callers.
/// </summary>
internal sealed class PlainStatements(SourceMap source)
{
    private readonly Dictionary<PlainFile, PlainSwitches> switches = [];

    /// <summary>The groups of one value, with one for each <c>Select Case</c> or <c>match</c>.</summary>
    public IEnumerable<CompiledGroup> AsWritten(IEnumerable<CompiledGroup> groups, EnumValues values)
    {
        var written = groups.Where(group => !IsInlined(group.Start, values)).ToList();
        foreach (var parts in written.GroupBy(group => (object?)SwitchOf(group.Start, written[0].Start) ?? group.Start))
        {
            var (start, first) = parts.First();
            if (parts.Key is not PlainSwitch @switch)
            {
                yield return new(start, first);
                continue;
            }
            var followed = MemberSet.Union(parts.Select(part => part.Tests.Followed)) | @switch.CasesOf(values);
            yield return new(start, first with { IsSwitch = true, Followed = followed, Location = () => @switch.Location });
        }
    }

    /// <summary>Whether F# has copied an instruction here from another function, whose own code answers for it.</summary>
    public bool IsInlined(Node node, EnumValues values)
    {
        if (LineOf(node) is not (var file, var line) || file.IsVisualBasic)
            return false;
        var words = file.WordsOfBlock(line);
        var namesMember = words.Exists(word =>
            values.Enum.Find(word) is not null || source.Image.ConstantNames[values.Enum.MetadataName].Contains(word)
        );
        return !namesMember && !words.Contains("enum") && SwitchesIn(file).Around(line) is not { IsOnPlainName: true };
    }

    // Tests of another value, in a "when" or an "If" on the line of a case, do not belong to the switch.
    private PlainSwitch? SwitchOf(Node test, Node firstOfValue)
    {
        if (LineOf(test) is not (var file, var line) || SwitchesIn(file).Around(line) is not { } @switch)
            return null;
        return (@switch.FirstTestOfValue ??= firstOfValue) == firstOfValue ? @switch : null;
    }

    private PlainSwitches SwitchesIn(PlainFile file) => switches.GetValueOrDefault(file) ?? (switches[file] = new(file));

    private (PlainFile File, int Line)? LineOf(Node node) =>
        source.HasOtherLanguages && source.LocationOf(node.Point) is { } location && source.PlainFileAt(location.File) is { } file
            ? (file, location.Line)
            : null;
}

/// <summary>A group of tests, and its first instruction.</summary>
internal sealed record CompiledGroup(Node Start, TestGroup Tests);

using System.Text.RegularExpressions;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Source;

namespace TableCheck.Places.Compiled;

/// <summary>
/// Proves from IL that a <c>[CasesFor]</c> holds, which saves binding the project in every build. It may fail to prove one that does.
/// </summary>
internal sealed class CaseProof
{
    private readonly AssemblyCode code;
    private readonly SourceMap source;
    private readonly EnumInfo info;
    private readonly CompiledPlaces places;

    public CaseProof(AssemblyCode code, SourceMap source, EnumValues values)
    {
        this.code = code;
        this.source = source;
        info = values.Enum;
        places = new(code, source, [values]) { IsSwitch = MayBeSwitch, GuessesAtBounds = false };
    }

    public bool Holds(Member member, MemberSet needed)
    {
        var found = places.In(member);
        var switches = found.FindAll(place => place.Kind == PlaceKind.Switch);
        if (switches.Count > 0)
            return switches.TrueForAll(place => place.Followed.Includes(needed)) && !MayHideASwitch(member, switches.Count);
        var named = MemberSet.Union(found.Select(place => place.Followed));
        return !named.IsEmpty && named.Includes(needed) && !MayHideASwitch(member, 0);
    }

    private static int CountSwitches(string text) => text.Split(["switch"], StringSplitOptions.None).Length - 1;

    // A short switch is compiled just as an "if" is, so only the text of its statement can rule one out.
    private bool MayBeSwitch(Dispatch dispatch) =>
        source.TextOfStatementAt(dispatch.Start.Point) is not { } text || CountSwitches(text) > 0;

    // A switch on a number or a string, with cases such as "(int)E.A", shows no enum in IL.
    private bool MayHideASwitch(Member member, int seen)
    {
        var methods = places.OriginsOf(member).Where(origin => origin == member || !origin.IsConstructor);
        var text = source.TextOf(methods.SelectMany(method => NestedFunctions.With(code, method)));
        // Without a PDB, it is not known which part of its file a member is.
        if (text.Length == 0)
            text = string.Concat(source.FilesOf(member.Owner.Written, member.WrittenName).Select(file => file.Text));
        return CountSwitches(text) > seen && HasMemberAsNumberOrName(text);
    }

    private bool HasMemberAsNumberOrName(string text)
    {
        var afterCastOrNameof = Regex.Matches(text, @"(?:\w\s*\)|\bnameof)[\s(]*(?:[\w@]+(?:\.|::))*@?(?<name>\w+)").Cast<Match>();
        var names = afterCastOrNameof.Select(match => match.Groups["name"].Value);
        return names.Any(name => info.Find(name) is not null || code.Image.ConstantNames[info.MetadataName].Contains(name));
    }
}

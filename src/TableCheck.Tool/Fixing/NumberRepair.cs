using Microsoft.CodeAnalysis.CSharp.Syntax;
using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Metadata;
using TableCheck.Source.CSharp;
using TableCheck.Tool.Editing;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Fixing;

/// <summary>Writes the recorded numbers of a <c>[StableValues]</c> enum out, and gives each new member one that was never used.</summary>
internal static class NumberRepair
{
    /// <summary>Null if no number is wrong.</summary>
    public static Repair? Of(AssemblyQueries queries, StoredNumbers numbers, BuiltProject project)
    {
        if (
            !numbers.Faults.Exists(fault =>
                fault.Kind == NumberFaultKind.Renumbered
                || (fault.Kind == NumberFaultKind.Reused && fault.Field!.Value == fault.Recorded!.Value)
            )
        )
            return null;
        var (info, recorded) = (numbers.Enum, numbers.Recorded!);
        var declarations = info.Fields.ToDictionary(
            field => field,
            field => queries.Source.Find(numbers.Used.MemberNamed(field.Name)) as CSharpDeclaration
        );
        var blank = new Repair(
            info.FullName,
            $"'{info.Name}'",
            queries.Source.Find(new TypeAsMember(numbers.Used.Definition!))?.Name,
            project
        )
        {
            Renumbers = true,
        };
        if (declarations.Values.Any(declaration => declaration?.Node is not EnumMemberDeclarationSyntax))
            return blank with { Obstacle = "only C# is edited" };
        var syntax = declarations.ToDictionary(entry => entry.Key, entry => (EnumMemberDeclarationSyntax)entry.Value!.Node);
        var pinned = recorded.Active.DistinctBy(member => member.Name).ToDictionary(member => member.Name, member => member.Value);

        // An alias or a combination follows the members that it names.
        var own = info.Fields.FindAll(field => syntax[field].EqualsValue?.DescendantNodes().OfType<IdentifierNameSyntax>().Any() != true);
        var added = own.FindAll(field => !pinned.ContainsKey(field.Name) && !numbers.Markers.Contains(field));
        if (added.Count > 0 && pinned.Keys.FirstOrDefault(name => info.Find(name) is null) is { } gone)
            return blank with
            {
                Obstacle = $"'{gone}' is gone and '{added[0].Name}' is new, which may be a rename. " + "Write the numbers out by hand",
            };
        var taken = recorded.Members.Select(member => member.Value).ToHashSet();
        var keeping = added.FindAll(field => syntax[field].EqualsValue is not null && taken.Add(field.Value));
        List<TextEdit> edits = [];
        foreach (var field in own.Except(keeping).OrderBy(numbers.Markers.Contains))
        {
            var value = pinned.TryGetValue(field.Name, out var number) ? number : Unused(info, taken);
            if (syntax[field].EqualsValue is not { } written)
                edits.Add(TextEdit.Insert(syntax[field].Identifier.Span.End, $" = {value.Invariant()}"));
            else if (value != field.Value)
                edits.Add(new(written.Value.SpanStart, written.Value.Span.End, value.Invariant()));
        }
        return edits.Count == 0
            ? blank with
            {
                Obstacle = "its numbers come from other constants",
            }
            : blank with
            {
                File = declarations.Values.First()!.File.File,
                Edits = edits,
                Action = "its numbers written out",
            };
    }

    private static decimal Unused(EnumInfo info, HashSet<decimal> taken)
    {
        var next = info.HasBits ? 1 : taken.DefaultIfEmpty(-1).Max() + 1;
        while (info.HasBits && taken.Any(value => value == next || (info.IsSingleBit(value) && value > next)))
            next *= 2;
        taken.Add(next);
        return next;
    }
}

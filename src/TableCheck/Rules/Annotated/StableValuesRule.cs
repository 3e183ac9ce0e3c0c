using TableCheck.Analysis;
using TableCheck.Baselines;
using TableCheck.Diagnostics;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Rules.Annotated;

/// <summary><c>[StableValues]</c>: the numbers of an enum are saved or sent, and must be those that the baseline pins.</summary>
internal static class StableValuesRule
{
    public static readonly Rule Descriptor = new(
        "TBL015",
        "StoredNumberChanged",
        RuleKind.Stated,
        "An enum whose numbers are stored differs from the baseline.",
        "Give each member its recorded number with 'tablecheck fix', and record new and removed members with 'tablecheck accept'."
    );

    public static IEnumerable<Finding> Check(AssemblyQueries queries, Annotation annotation)
    {
        if (annotation.Member is not TypeAsMember { Owner: { IsEnum: true } type })
            return [queries.Misuse(annotation, "it is not an enum")];
        var used = new UsedEnum(type.Facts.Enum!, queries.Code.Image.Name, type);
        var numbers = new StoredNumbers(used, queries.Baseline, queries.Layouts, annotation.Arguments["Names"] is decimal and not 0m);
        queries.Stored.Add(numbers);
        return numbers.Faults.Select(fault =>
        {
            var member = fault.Field is { } field ? used.MemberNamed(field.Name) : annotation.Member;
            return queries.Finding(Descriptor, member, Message(numbers, fault), about: used.Info);
        });
    }

    private static string Message(StoredNumbers numbers, NumberFault fault)
    {
        var (name, member, value) = ($"'{numbers.Enum.Name}'", $"'{fault.Field?.Name}'", fault.Field?.Value.Invariant());
        var (former, stored) = ($"'{fault.Recorded?.Name}'", fault.Recorded?.Value.Invariant());
        return fault.Kind switch
        {
            NumberFaultKind.Unrecorded when fault.Field is null =>
                $"The numbers of {name} are stored, but no baseline pins them. Run 'tablecheck accept', and commit {Baseline.FileName}.",
            NumberFaultKind.Unrecorded =>
                $"{member} is new in {name}, whose numbers are stored. Run 'tablecheck accept' to pin it as {value}.",
            NumberFaultKind.Removed => $"{former} was removed from {name}, and stored data may hold its {stored}. "
                + "Put it back, or run 'tablecheck accept' to retire that number.",
            NumberFaultKind.Renumbered =>
                $"{member} of {name} is {value}, but it is stored as {stored}. Write {fault.Field!.Name} = {stored}, "
                    + "or run 'tablecheck fix'.",
            NumberFaultKind.Reused when fault.Field!.Value != fault.Recorded!.Value =>
                $"{member} is the name of a retired member of {name}, which stored data may hold. Give it another name.",
            NumberFaultKind.Reused =>
                $"{member} of {name} is {value}, which stored data may hold for the retired {former}. Give it an unused number, "
                    + "or run 'tablecheck fix'.",
            NumberFaultKind.Renamed =>
                $"{member} of {name} is stored under the name {former}. Keep that name; the new one can be an alias.",
            _ => $"{name} is stored as {numbers.Recorded!.Storage}, but it is now {PrimitiveNames.Keyword(numbers.Enum.Underlying)}. "
                + "Change it back.",
        };
    }
}

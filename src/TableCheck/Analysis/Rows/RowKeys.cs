using TableCheck.Analysis.Options;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Analysis.Rows;

/// <summary>The member of an enum that a row holds as its key or its value.</summary>
internal static class RowKeys
{
    /// <summary>The member that is a row's key, or under some attributes its value, if that is a constant.</summary>
    public static decimal? MemberAt(TableView view, int index, EnumInfo info, TableForOptions? options) =>
        options is { IsByValue: true }
            ? MemberInValue(view.Table, index, info)
            : ValueOf(Box.Open(KeyOf(view, index, options)), info, byName: options is { Names: true });

    /// <summary>The member that is the value of a row, if it is a constant.</summary>
    public static decimal? MemberInValue(Table table, int index, EnumInfo info) =>
        (RowValues.Plain(table.RowAt(index).Content) as Number)?.As(info.Underlying);

    public static decimal? ValueOf(Value key, EnumInfo info, bool byName) =>
        key switch
        {
            Number number => number.As(info.Underlying),
            Text name when byName => info.ValueOf(name.Value),
            Choice choice when choice.Options.Select(option => ValueOf(option, info, byName)).Distinct().ToList() is [var only] => only,
            _ => null,
        };

    public static Value KeyOf(TableView view, int index, TableForOptions? options) =>
        view.Table.RowAt(index) switch
        {
            Entry entry => entry.Key,
            _ when view.Table.Changing is { } changing => changing,
            { Content: var row } when options is not null && RowValues.IsEmpty(row, options.Holes) => Null.Instance,
            { Content: var row } when options?.Key is { } key => key.Read(view.Queries.Tables.Reader, row),
            { Content: Struct pair } when pair["Key"] is { } key => key,
            var row => row.Content,
        };
}

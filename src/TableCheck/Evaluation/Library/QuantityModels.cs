using System.Globalization;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// Decimals, times and GUIDs, as far as it takes to tell whether two are equal. Each is a struct that holds its value as text.
/// </summary>
internal static class QuantityModels
{
    private const string Part = "<value>";

    public static bool Cover(string type) =>
        type is "System.Decimal" or "System.TimeSpan" or "System.DateTime" or "System.DateOnly" or "System.TimeOnly" or "System.Guid";

    public static Model? Find(MethodRef method) =>
        (method.Owner.ShortName, method.Name, method.Signature.ParameterList) switch
        {
            ("Decimal", ".ctor" or "op_Implicit", "int" or "uint" or "long" or "ulong") => call => Of(call, parts => parts[0]),
            ("Decimal", ".ctor", "int, int, int, bool, byte") => call =>
                Of(call, parts => new decimal((int)parts[0], (int)parts[1], (int)parts[2], parts[3] != 0, (byte)parts[4])),
            ("TimeSpan", ".ctor" or "FromTicks", "long") => call => Of(call, parts => parts[0]),
            ("TimeSpan", ".ctor", "int, int, int") => call => Span(call, TimeSpan.TicksPerHour),
            ("TimeSpan", ".ctor", "int, int, int, int" or "int, int, int, int, int") => call => Span(call, TimeSpan.TicksPerDay),
            ("TimeSpan", "FromDays", "double" or "int") => call => Span(call, TimeSpan.TicksPerDay),
            ("TimeSpan", "FromHours", "double" or "int" or "int, long, long, long, long") => call => Span(call, TimeSpan.TicksPerHour),
            ("TimeSpan", "FromMinutes", "double" or "long" or "long, long, long, long") => call => Span(call, TimeSpan.TicksPerMinute),
            ("TimeSpan", "FromSeconds", "double" or "long" or "long, long, long") => call => Span(call, TimeSpan.TicksPerSecond),
            ("TimeSpan", "FromMilliseconds", "double" or "long" or "long, long") => call => Span(call, TimeSpan.TicksPerMillisecond),


            ("DateTime" or "DateOnly", ".ctor", "int, int, int")
            or
            ("DateTime", ".ctor", "int, int, int, int, int, int")
            or ("DateTime", ".ctor", "int, int, int, int, int, int, DateTimeKind") => call => Of(call, parts => Ticks([.. parts, 0, 0, 0])),
            ("TimeOnly", ".ctor", "int, int" or "int, int, int") => call => Of(call, parts => Ticks([1, 1, 1, .. parts, 0])),
            ("Guid", ".ctor" or "Parse", "string") => call =>
                call.Text(0) is not { } text ? null
                : Guid.TryParse(text, out var id) ? Made(call.Result, id == Guid.Empty ? "0" : id.ToString())
                : call.Throws("its text is no GUID"),
            _ => null,
        };

    public static Value? StaticField(FieldRef field) =>
        field.Name switch
        {
            "Zero" or "Empty" => Made(field.Owner, "0"),
            "One" or "MinusOne" => Made(field.Owner, field.Name == "One" ? "1" : "-1"),
            "MaxValue" when field.Owner.ShortName is "Decimal" or "TimeSpan" => Made(
                field.Owner,
                field.Owner.ShortName == "Decimal" ? decimal.MaxValue.Invariant() : long.MaxValue.Invariant()
            ),
            _ => null,
        };

    /// <summary>Equal for equal values.</summary>
    public static string? IdentityOf(Struct value) => value.Names.Length == 0 ? "0" : (value[Part] as Text)?.Value;

    private static Struct Made(TypeSig type, string value) => new(type, [Part], [new Text(value)]);

    private static decimal Ticks(decimal[] parts) =>
        new DateTime((int)parts[0], (int)parts[1], (int)parts[2], (int)parts[3], (int)parts[4], (int)parts[5], DateTimeKind.Utc).Ticks;

    // Each argument is of the next smaller unit. Runtimes round a fraction of a millisecond differently.
    private static Value? Span(Call call, long largestUnit) => Of(call, parts =>
        {
            long[] units = [TimeSpan.TicksPerDay, TimeSpan.TicksPerHour, TimeSpan.TicksPerMinute, TimeSpan.TicksPerSecond, 10_000, 10];
            var ticks = parts.Select((part, index) => part * units[Array.IndexOf(units, largestUnit) + index]).Sum();
            return Math.Abs(ticks) > 1e17m || (call[0] is Real && ticks % TimeSpan.TicksPerMillisecond != 0) ? null : ticks;
        });

    private static Value? Of(Call call, Func<decimal[], decimal?> compute)
    {
        // A real counts only if a decimal holds it exactly, as it does a half or an eighth.
        var parts = call
            .Arguments.Select(
                (argument, position) =>
                    argument switch
                    {
                        Number { Bits: < 0 or > 2 } when call.Declared(position).ShortName == "DateTimeKind" => null,
                        Number number => number.As(call.Declared(position).Primitive),
                        Real { Value: > -1e9 and < 1e9 } real when real.Value * 16 % 1 == 0 => (decimal?)(decimal)real.Value,
                        _ => null,
                    }
            )
            .ToList();
        try
        {
            return !parts.Contains(null) && compute([.. parts.Select(part => part!.Value)]) is { } value
                ? Made(call.Result, value == 0 ? "0" : value.ToString("0.############################", CultureInfo.InvariantCulture))
                : null;
        }
        catch (ArgumentException)
        {
            return call.Throws("an argument is out of range");
        }
    }
}

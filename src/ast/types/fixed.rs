//! The types that need no inference: those of literals, and of most built-in operations.

use super::Type;
use crate::ast::*;

fn number_type(number: f64) -> Type {
    if number.fract() == 0.0 && number.abs() < 1e15 { Type::WHOLE } else { Type::FRACTION }
}

pub(super) fn literal_type(literal: &Literal) -> Type {
    match literal {
        Literal::Null => Type::NULL,
        Literal::Bool(_) => Type::TRUTH,
        Literal::Number(number) => number_type(*number),
        Literal::Integer(_) | Literal::Large(_) => Type::WHOLE,
        Literal::Text(_) => Type::TEXT,
        Literal::Color(_) => Type::COLOR,
        Literal::Data(datum) if datum.as_list().is_some() => Type::LIST,
        Literal::Data(datum) if matches!(datum.kind, DatumKind::Array { .. }) => Type::ARRAY,
        Literal::Data(_) => Type::OTHER,
    }
}

pub(super) fn items_of(datum: &Datum) -> Type {
    let item = |item: &Datum| match &item.kind {
        DatumKind::Word(word) => match parse_number(word) {
            Some(number) if number.to_string() == **word => number_type(number),
            Some(number) => number_type(number) | Type::TEXT,
            None if parse_truth(word).is_some() => Type::TRUTH | Type::TEXT,
            None => Type::TEXT,
        },
        DatumKind::Array { .. } => Type::ARRAY | items_of(item),
        DatumKind::List(_) => Type::LIST | items_of(item),
        DatumKind::Comment { .. } => Type::NONE,
        _ => Type::ANY,
    };
    let (DatumKind::List(items) | DatumKind::Array { items, .. }) = &datum.kind else { return Type::NONE };
    items.iter().fold(Type::NONE, |all, each| all | item(each))
}

/// Whether it is a command.
pub(crate) fn gives_nothing(builtin: Builtin) -> bool {
    fixed_type(builtin) == Some(Type::NONE)
}

/// The type of a result that does not depend on the inputs' types.
pub(super) fn fixed_type(builtin: Builtin) -> Option<Type> {
    use Builtin as B;
    Some(match builtin {
        B::Operator(Operator::Divide) => Type::NUMBER,
        B::Operator(Operator::FloorDivide | Operator::Quotient) => Type::WHOLE,
        B::Operator(operator) if operator.is_comparison() => Type::TRUTH,
        B::Operator(Operator::AndThen | Operator::OrElse)
        | B::Logic(Logic::Not | Logic::And | Logic::Or | Logic::Xor) => Type::TRUTH,
        B::Operator(_) | B::Logic(Logic::Choose) | B::Math(Math::Negate | Math::Abs) => return None,
        B::Math(math) => of_math(math),
        B::Locate(Locate::Position) | B::Lists(Lists::List | Lists::Sentence) => Type::LIST,
        B::Locate(Locate::Stretch) => Type::ANY,
        B::Locate(_) => Type::NUMBER,
        B::Lists(Lists::Count)
        | B::Text(Text::Code | Text::LeadingInteger | Text::ToInteger | Text::FirstCode) => Type::WHOLE,
        B::Control(Control::Round)
        | B::Input(Input::ReadInteger)
        | B::Screen(Screen::HalfWidth | Screen::HalfHeight) => Type::WHOLE,
        B::Lists(Lists::IsMember | Lists::IsEmpty | Lists::IsList | Lists::IsSame) => Type::TRUTH,
        B::Text(
            Text::IsWord
            | Text::IsNumber
            | Text::IsInteger
            | Text::IsBefore
            | Text::IsSubstring
            | Text::IsBarred,
        ) => Type::TRUTH,
        B::Control(Control::Tested) | B::Object(Object::Get(Field::Enabled)) => Type::TRUTH,
        B::Arrays(Arrays::IsArray)
        | B::Variables(Variables::IsSet)
        | B::Properties(Properties::HasAny)
        | B::DataFile(DataFile::Exists) => Type::TRUTH,
        B::Arrays(Arrays::New | Arrays::NewNested | Arrays::FromList) => Type::ARRAY,
        B::Arrays(Arrays::ToList)
        | B::Properties(Properties::All)
        | B::Implicit(Implicit::Members | Implicit::Positions | Implicit::Rests)
        | B::Iterate(Iterate::MapSentence | Iterate::CrossMap)
        | B::Lists(Lists::Firsts | Lists::ButFirsts | Lists::Replace | Lists::Insert) => Type::LIST,
        B::Implicit(Implicit::Float | Implicit::Exact) => Type::NUMBER,
        B::Arrays(Arrays::SetItem | Arrays::SetItemUnchecked | Arrays::SetNestedItem)
        | B::Properties(Properties::Put | Properties::Remove)
        | B::Variables(
            Variables::Make
            | Variables::Name
            | Variables::Local
            | Variables::LocalMake
            | Variables::Push
            | Variables::Queue,
        )
        | B::Lists(Lists::SetFirst | Lists::SetRest)
        | B::Control(Control::Throw) => Type::NONE,
        B::Lists(_)
        | B::Arrays(_)
        | B::Properties(_)
        | B::Variables(_)
        | B::Implicit(_)
        | B::Access(Access::Spread)
        | B::Evaluate(Evaluate::Invoke | Evaluate::Apply) => return None,
        B::Text(Text::Parse | Text::Tokenize | Text::Quoted) => Type::ANY,
        B::Text(_) | B::Input(Input::ReadLine) => Type::TEXT,
        B::Input(Input::Ask | Input::ReadWord | Input::ReadRawLine) => Type::INPUT,
        B::Colors(Colors::Rgb) | B::Object(Object::New(Class::Color) | Object::Get(Field::Color)) => {
            Type::COLOR
        }
        B::Object(Object::New(Class::Turtle)) => Type::TURTLE,
        B::Object(Object::New(_) | Object::Get(Field::Pen | Field::Position)) => Type::OTHER,
        B::Object(Object::Get(_)) => Type::NUMBER,
        B::Pen(pen) => of_pen(pen),
        B::Screen(
            Screen::Edge
            | Screen::Background
            | Screen::BackgroundRgb
            | Screen::Layout
            | Screen::Bounds
            | Screen::Size,
        ) => Type::ANY,
        B::Motion(_) | B::Screen(_) | B::Object(Object::Set(_)) | B::Iterate(Iterate::ForEach) => Type::NONE,
        B::Output(_) | B::Control(Control::Ignore | Control::Test | Control::Assert) => Type::NONE,
        B::Inert(Inert::Wait | Inert::Show | Inert::Listen) => Type::NONE,
        B::Figure(Figure::FillColor | Figure::PenColor) => Type::COLOR,
        B::Figure(Figure::DiscSize | Figure::SmallSine) => Type::NUMBER,
        B::Figure(Figure::Sides | Figure::NewTurtle) | B::Turtles(Turtles::Selected) => Type::WHOLE,
        B::Figure(_) | B::Turtles(Turtles::Select) => Type::NONE,
        B::Iterate(Iterate::Map | Iterate::Filter) => return None,
        _ => Type::ANY,
    })
}

fn of_math(math: Math) -> Type {
    match math {
        Math::Truncate | Math::Round | Math::RoundUp | Math::Random | Math::Sign => Type::WHOLE,
        Math::BitAnd | Math::BitOr | Math::BitXor | Math::BitNot => Type::WHOLE,
        Math::ShiftSigned | Math::ShiftUnsigned => Type::WHOLE,
        Math::RandomTruth => Type::TRUTH,
        Math::Integers | Math::Spaced => Type::LIST,
        Math::Format => Type::TEXT,
        Math::Reseed | Math::Randomize => Type::NONE,
        _ => Type::NUMBER,
    }
}

fn of_pen(pen: Pen) -> Type {
    match pen {
        Pen::IsDown | Pen::IsShown => Type::TRUTH,
        Pen::Thickness | Pen::LabelHeight | Pen::LabelWidth => Type::NUMBER,
        Pen::Mode | Pen::Rgb | Pen::Color | Pen::Width | Pen::State | Pen::FloodColor => Type::ANY,
        Pen::LabelSize | Pen::LabelFont | Pen::LabelAlignment | Pen::PixelAt | Pen::Pixel => Type::ANY,
        _ => Type::NONE,
    }
}

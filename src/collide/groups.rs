//! Several colliders as one.

use super::{Collider, Search};
use crate::math::Transform;

impl<C: Collider + ?Sized> Collider for &C {
    #[inline]
    fn search(&self, search: &mut Search<'_>) {
        C::search(self, search);
    }

    #[inline]
    fn object_count(&self) -> usize {
        C::object_count(self)
    }

    #[inline]
    fn transform_of(&self, object: usize) -> Option<Transform> {
        C::transform_of(self, object)
    }
}

/// Searches one member of a group, and moves on to the next member's numbers.
#[inline]
fn search_member(member: &impl Collider, search: &mut Search<'_>) {
    member.search(search);
    search.first_object += member.object_count();
}

/// Makes `object` a number of the next member's, unless it is one of this member's.
#[inline]
fn has_object(member: &impl Collider, object: &mut usize) -> bool {
    let rest = object.checked_sub(member.object_count());
    *object = rest.unwrap_or(*object);
    rest.is_none()
}

impl<C: Collider> Collider for [C] {
    fn search(&self, search: &mut Search<'_>) {
        let first = search.first_object;
        self.iter().for_each(|member| search_member(member, search));
        search.first_object = first;
    }

    fn object_count(&self) -> usize {
        self.iter().map(C::object_count).sum()
    }

    fn transform_of(&self, mut object: usize) -> Option<Transform> {
        let member = self.iter().find(|member| has_object(member, &mut object))?;
        member.transform_of(object)
    }
}

impl<C: Collider, const N: usize> Collider for [C; N] {
    fn search(&self, search: &mut Search<'_>) {
        self.as_slice().search(search);
    }

    fn object_count(&self) -> usize {
        self.as_slice().object_count()
    }

    fn transform_of(&self, object: usize) -> Option<Transform> {
        self.as_slice().transform_of(object)
    }
}

macro_rules! tuple {
    ($($member:ident $index:tt),+) => {
        impl<$($member: Collider),+> Collider for ($($member,)+) {
            fn search(&self, search: &mut Search<'_>) {
                let first = search.first_object;
                $(search_member(&self.$index, search);)+
                search.first_object = first;
            }

            fn object_count(&self) -> usize {
                0 $(+ self.$index.object_count())+
            }

            fn transform_of(&self, mut object: usize) -> Option<Transform> {
                $(if has_object(&self.$index, &mut object) {
                    return self.$index.transform_of(object);
                })+
                None
            }
        }
    };
}

tuple!(A 0, B 1);
tuple!(A 0, B 1, C 2);
tuple!(A 0, B 1, C 2, D 3);

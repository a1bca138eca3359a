//! Looks at the ball from a circle around it. A place on the screen runs from -1 to 1, with y up.

use glam::{Mat4, Quat, Vec2, Vec3};

pub struct Camera {
    /// The length of the sheet.
    pub scale: f32,
    pub angle: f32,
    /// The screen's width over its height.
    pub aspect: f32,
}

impl Camera {
    const FIELD_OF_VIEW: f32 = 0.6;

    pub fn eye(&self) -> Vec3 {
        // Further back on a narrow screen, so that the sheet still fits.
        let distance = self.scale / self.aspect.min(1.0);
        Quat::from_rotation_y(self.angle) * Vec3::new(0.0, 0.6, 1.75) * distance
    }

    fn view(&self) -> Mat4 {
        Mat4::look_at_rh(self.eye(), Vec3::new(0.0, -0.08 * self.scale, 0.0), Vec3::Y)
    }

    pub fn matrix(&self) -> Mat4 {
        Mat4::perspective_rh(Self::FIELD_OF_VIEW, self.aspect, 0.2 * self.scale, self.far()) * self.view()
    }

    /// The depth beyond which nothing is seen.
    pub fn far(&self) -> f32 {
        4.0 * self.eye().length()
    }

    /// Half the width and the height of what is seen at a depth of 1.
    pub fn spread(&self) -> Vec2 {
        (0.5 * Self::FIELD_OF_VIEW).tan() * Vec2::new(self.aspect, 1.0)
    }

    /// The point at this depth that is seen at this place.
    pub fn point_at(&self, place: Vec2, depth: f32) -> Vec3 {
        self.view().inverse().transform_point3((place * self.spread()).extend(-1.0) * depth)
    }
}
